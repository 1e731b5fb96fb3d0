import { connectContracts } from "../src/chain/contracts";
import type { Manifest } from "../src/chain/manifest";
import type { Rpc } from "../src/chain/rpc";
import { messageOf, NamesteadError } from "../src/errors";
import { dnsEncode, namehash } from "../src/names/hash";
import { SERVICE_NAMES } from "../src/names/service-names";

/** Resolves the service names as a client would, through the UniversalResolver. */
export async function verify(rpc: Rpc, manifest: Manifest): Promise<void> {
  const { universalResolver, resolver } = connectContracts(manifest, rpc);
  for (const [name, contract] of Object.entries(SERVICE_NAMES)) {
    const call = resolver.interface.encodeFunctionData("addr(bytes32)", [namehash(name)]);
    const found = await universalResolver.resolve(dnsEncode(name), call).then(
      ([answer]) => String(resolver.interface.decodeFunctionResult("addr(bytes32)", answer)[0]),
      (error: unknown) => `an error (${messageOf(error)})`,
    );
    if (found !== manifest.contracts[contract].address) {
      throw new NamesteadError(
        `The final check failed: the name ${name} resolves to ${found}, not to ${contract}. Run "namestead doctor".`,
      );
    }
  }
}
