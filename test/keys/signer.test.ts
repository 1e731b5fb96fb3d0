import { readFileSync } from "node:fs";
import { inspect } from "node:util";
import { expect } from "chai";
import { HDNodeWallet, JsonRpcSigner, toUtf8Bytes, Wallet } from "ethers";
import { connectNode, type NodeProvider } from "../../src/chain/node";
import type { SigningFlags } from "../../src/keys/flags";
import { maxFeeOf } from "../../src/keys/max-fee";
import { findAddress, findSigner } from "../../src/keys/signer";
import { devAccount } from "../../src/stack/dev-accounts";
import { type Anvil, devKey, startAnvil } from "../support/anvil";
import { tempFolder } from "../support/process";
import { startProxy } from "../support/proxy";
import { fileWith, keystoreOf, PASSWORD } from "./keystores";

type Env = Record<string, string>;

const MNEMONIC = "legal winner thank year wave sausage worth useful legal winner thank yellow";
const phraseAccount = (index: number) =>
  HDNodeWallet.fromPhrase(MNEMONIC, undefined, `m/44'/60'/0'/0/${index}`).address;
const address = (account: number) => devAccount(account).address;

describe("the choice of a signer", () => {
  let anvil: Anvil;
  let provider: NodeProvider;
  const { isTTY } = process.stdin;
  const signer = (flags: SigningFlags, env: Env = {}) => findSigner({ flags, env, provider });
  const signs = async (flags: SigningFlags, env?: Env) => (await signer(flags, env)).getAddress();
  const unlocks = (keystore: string, KEYSTORE_PASSWORD = PASSWORD) =>
    signs({ keystore }, { KEYSTORE_PASSWORD });

  before(async () => {
    // A developer's own terminal must not be asked for a password.
    process.stdin.isTTY = false;
    anvil = await startAnvil();
    provider = await connectNode(anvil.url);
  });
  after(async () => {
    process.stdin.isTTY = isTTY;
    await anvil.stop();
  });

  it("takes a flag, then PRIVATE_KEY, then KEYSTORE, then MNEMONIC", async () => {
    const env = { PRIVATE_KEY: devKey(1), KEYSTORE: keystoreOf(2), KEYSTORE_PASSWORD: PASSWORD, MNEMONIC };
    expect(await signs({ keystore: keystoreOf(3) }, env)).to.equal(address(3));
    expect(await signs({ from: address(4).toLowerCase() }, env)).to.equal(address(4));
    expect(await signs({}, env)).to.equal(address(1));
    expect(await signs({}, { ...env, PRIVATE_KEY: "" })).to.equal(address(2));
    expect(await signs({}, { ...env, PRIVATE_KEY: "", KEYSTORE: "" })).to.equal(phraseAccount(0));
  });

  it("does not read a setting that lost", async () => {
    const broken = { PRIVATE_KEY: "x", KEYSTORE: "nowhere", MNEMONIC: "x" };
    expect(await signs({}, { ...broken, PRIVATE_KEY: devKey(1) })).to.equal(address(1));
    expect(await signs({ from: address(4) }, broken)).to.equal(address(4));
  });

  it("puts a configured account before the environment, and a fallback after it", async () => {
    const [configured, fallback] = [async () => anvil.wallet(5), () => anvil.wallet(6)];
    const env = { MNEMONIC };
    expect(await findAddress({ flags: {}, env, provider, configured })).to.equal(address(5));
    expect(await findAddress({ flags: { from: address(4) }, env, provider, configured })).to.equal(
      address(4),
    );
    expect(await findAddress({ flags: {}, env, provider, fallback })).to.equal(phraseAccount(0));
    expect(await findAddress({ flags: {}, env: {}, provider, fallback })).to.equal(address(6));
  });

  it("knows an address without a key or a password", async () => {
    const from = Wallet.createRandom().address;
    expect(await findAddress({ flags: { from }, env: {}, provider })).to.equal(from);
    expect(await findAddress({ flags: { keystore: keystoreOf(2) }, env: {}, provider })).to.equal(address(2));
  });

  it("reads a phrase with stray spaces and capitals", async () => {
    const sloppy = ` ${MNEMONIC.toUpperCase().replaceAll(" ", " \n")}\n`;
    expect(await signs({}, { MNEMONIC: sloppy })).to.equal(phraseAccount(0));
  });

  it("opens a keystore with an empty password, without an address, or with a byte-order mark", async () => {
    expect(await unlocks(keystoreOf(2, ""), "")).to.equal(address(2));
    expect(await unlocks(keystoreOf(2, PASSWORD, { address: undefined }))).to.equal(address(2));
    expect(await unlocks(fileWith(`\ufeff${readFileSync(keystoreOf(2))}`))).to.equal(address(2));
  });

  it("takes a password's bytes as geth does, and its normal form as ethers does", async () => {
    const password = "cafe\u0301²";
    expect(await unlocks(keystoreOf(2, toUtf8Bytes(password)), password)).to.equal(address(2));
    expect(await unlocks(keystoreOf(2, password), password)).to.equal(address(2));
  });

  describe("--from", () => {
    it("is the node's account, or else a key for the same address", async () => {
      expect(await signer({ from: address(1) }, { PRIVATE_KEY: devKey(1) })).to.be.instanceOf(JsonRpcSigner);
      const env = {
        PRIVATE_KEY: devKey(11),
        KEYSTORE: keystoreOf(12),
        KEYSTORE_PASSWORD: PASSWORD,
        MNEMONIC,
      };
      for (const from of [address(11), address(12), phraseAccount(19)])
        expect(await signer({ from }, env))
          .to.have.property("signingKey")
          .and.satisfy((key: Wallet["signingKey"]) => new Wallet(key).address === from);
    });

    it("never signs as another account", async () => {
      await expect(signer({ from: address(11) }, { PRIVATE_KEY: devKey(1) })).to.be.rejectedWith(
        new RegExp(`does not hold the account ${address(11)}: it lists ${address(0)}, .* and 7 more`),
      );
      await expect(signer({ from: address(1), keystore: keystoreOf(2) })).to.be.rejectedWith(
        new RegExp(`--from is ${address(1)}, but the keystore .* holds ${address(2)}`),
      );
    });

    it("tries a signer that does not list its accounts", async () => {
      const proxy = await startProxy(anvil.url, async ({ method }, forward) =>
        method === "eth_accounts" ? { error: { code: -32601, message: "no such method" } } : forward(),
      );
      const choice = { flags: { from: address(1) }, env: {}, provider: await connectNode(proxy.url) };
      expect(await findSigner(choice).finally(proxy.stop)).to.be.instanceOf(JsonRpcSigner);
    });
  });

  it("says what is wrong with a setting, and repeats no secret", async () => {
    const key = devKey(2).slice(2);
    const opening = (KEYSTORE: string): Env => ({ KEYSTORE, KEYSTORE_PASSWORD: PASSWORD });
    const refusals: Array<[SigningFlags, Env, RegExp]> = [
      [{}, {}, /PRIVATE_KEY is not set.*--keystore.*--from.*MNEMONIC/],
      [{}, opening(keystoreOf(2, "another")), /Wrong password for the keystore .*KEYSTORE_PASSWORD/],
      [{ keystore: keystoreOf(2) }, {}, /needs a password. Set KEYSTORE_PASSWORD/],
      [{ keystore: keystoreOf(2) }, { KEYSTORE_PASSWORD: "" }, /needs a password/],
      [{ keystore: "nowhere.json" }, {}, /no keystore at "nowhere.json". Check --keystore/],
      [{ keystore: "" }, { PRIVATE_KEY: key }, /no keystore at ""/],
      [{}, opening(tempFolder()), /directory.*KEYSTORE names one JSON keystore file/],
      [{}, opening(fileWith(`x${key}`)), /not valid JSON/],
      [{}, opening(fileWith(JSON.stringify({ key }))), /not a JSON keystore/],
      [{}, opening(fileWith("null")), /not a JSON keystore/],
      [{}, opening(fileWith('{"version":3}')), /is damaged/],
      [{}, opening(keystoreOf(2, PASSWORD, { address: address(3) })), /is damaged .*mismatch/],
      [{}, opening(key), /looks like a secret/],
      [{}, opening(JSON.stringify({ key, padding: "x".repeat(300) })), /looks like a secret/],
      [{ keystore: MNEMONIC }, {}, /looks like a secret/],
      [{ from: key }, {}, /Bad --from/],
      [{ from: MNEMONIC }, {}, /Bad --from/],
      [{ from: "" }, { PRIVATE_KEY: key }, /Bad --from/],
      [{}, { MNEMONIC: `${MNEMONIC} legal` }, /it has 13 words/],
      [{}, { MNEMONIC: MNEMONIC.replace("sausage", "sausages") }, /word 6 is not in/],
      [{}, { MNEMONIC: MNEMONIC.replace("yellow", "year") }, /checksum is wrong/],
    ];
    for (const [flags, env, message] of refusals) {
      const error = await signer(flags, env).catch((error: Error) => error);
      expect(error).to.have.property("message").that.matches(message);
      for (const secret of [key.slice(0, 8), PASSWORD, "sausage"])
        expect(inspect(error)).not.to.include(secret);
    }
  });
});

describe("the fee ceiling", () => {
  it("is in gwei, from the flag and then the environment", () => {
    expect(maxFeeOf({ maxFee: "1.5" }, { MAX_FEE: "7" })).to.equal(1_500_000_000n);
    expect(maxFeeOf({}, { MAX_FEE: "0" })).to.equal(0n);
    expect(maxFeeOf({}, { MAX_FEE: "" })).to.equal(undefined);
  });

  it("refuses what is no amount, and names the setting", () => {
    for (const maxFee of ["", "-1", "1e9", "5 gwei", "0.0000000001"])
      expect(() => maxFeeOf({ maxFee }, {})).to.throw("--max-fee is not a price in gwei");
    expect(() => maxFeeOf({}, { MAX_FEE: "x" })).to.throw("MAX_FEE is not");
  });
});
