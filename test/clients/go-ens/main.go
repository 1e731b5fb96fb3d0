// Usage: client RPC_URL KEY NAME ADDRESS VALUE
package main

import (
	"context"
	"encoding/json"
	"log"
	"os"

	"github.com/ethereum/go-ethereum/accounts/abi/bind"
	"github.com/ethereum/go-ethereum/common"
	"github.com/ethereum/go-ethereum/crypto"
	"github.com/ethereum/go-ethereum/ethclient"
	ens "github.com/wealdtech/go-ens/v3"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func main() {
	url, key, name, address, value := os.Args[1], os.Args[2], os.Args[3], os.Args[4], os.Args[5]
	ctx := context.Background()
	client := must(ethclient.Dial(url))
	resolver := must(ens.NewResolver(client, name))

	signer := must(bind.NewKeyedTransactorWithChainID(must(crypto.ToECDSA(common.FromHex(key))), must(client.ChainID(ctx))))
	must(bind.WaitMined(ctx, client, must(resolver.SetText(signer, "notice", value))))

	os.Stdout.Write(must(json.Marshal(map[string]string{
		"address": must(ens.Resolve(client, name)).Hex(),
		"url":     must(resolver.Text("url")),
		"name":    must(ens.ReverseResolve(client, common.HexToAddress(address))),
	})))
}
