import { expect } from "chai";
import { concat, hashMessage, id, keccak256, toBeHex, ZeroAddress, zeroPadBytes } from "ethers";
import { decodeJwt } from "jose";
import { type Hex, serializeErc6492Signature } from "viem";
import { connectContracts } from "../../src";
import { namehash } from "../../src/names/hash";
import {
  MockAccount__factory,
  type MockAccountFactory,
  MockAccountFactory__factory,
  ScriptedContract__factory,
} from "../../typechain-types";
import { startAnvil } from "../support/anvil";
import { type Deployment, startDeployment } from "../support/deployment";
import { eventually } from "../support/process";
import { type Fault, startProxy } from "../support/proxy";
import { stopAfterEach } from "../support/resources";
import { type Account, type Login, newWallet, startLogin, statusesOf, times } from "./server";

const signingWith = (
  signer: Account,
  address: string,
  encode = (signature: string) => signature,
): Account => ({
  address,
  signMessage: async (message) => encode(await signer.signMessage(message)),
});

describe("logging in with a chain", () => {
  const use = stopAfterEach();
  let deployment: Deployment;
  let factory: MockAccountFactory;
  let login: Login;
  const wallet = (account: number) => deployment.anvil.wallet(account);
  const userOf = async (account: Account) => (await login.logIn(account)).body.user;

  async function deployAccount(owner: string) {
    const account = await new MockAccount__factory(wallet(0)).deploy(owner);
    return (await account.waitForDeployment()).getAddress();
  }

  before(async () => {
    // Berlin has no PUSH0, which a validator for undeployed accounts might use.
    deployment = await startDeployment({}, "--hardfork", "berlin");
    factory = await (await new MockAccountFactory__factory(wallet(0)).deploy()).waitForDeployment();
    await deployment.client(1).register("alice.test", { primary: true });
  });
  after(() => deployment.stop());
  beforeEach(async () => {
    login = use(await startLogin({}, { rpcUrl: deployment.anvil.url, manifest: deployment.manifest }));
  });

  describe("the user", () => {
    it("is the primary name, while the subject stays the address", async () => {
      const { body } = await login.logIn(wallet(1));
      expect(body.user).to.equal("alice.test");
      expect(decodeJwt(body.token)).to.include({
        name: "alice.test",
        sub: wallet(1).address,
        chain_id: 31337,
      });
    });

    it("is the address when there is no name, or the reverse record is false", async () => {
      expect(await userOf(wallet(2))).to.equal(wallet(2).address);
      const { reverseRegistrar } = connectContracts(deployment.manifest, wallet(2));
      await (await reverseRegistrar.setName("alice.test")).wait();
      expect(await userOf(wallet(2))).to.equal(wallet(2).address);
    });

    it("is the address when the name resolves back but is not in normal form", async () => {
      const { address } = wallet(3);
      const { registry, resolver, reverseRegistrar, universalResolver } = connectContracts(
        deployment.manifest,
        wallet(3),
      );
      await deployment.client(3).register("carol.test");
      const parent = namehash("carol.test");
      await (await registry.setSubnodeRecord(parent, id("UP"), address, resolver, 0)).wait();
      await (
        await resolver["setAddr(bytes32,address)"](keccak256(concat([parent, id("UP")])), address)
      ).wait();
      await (await reverseRegistrar.setName("UP.carol.test")).wait();
      expect((await universalResolver.reverse(address, 60))[0]).to.equal("UP.carol.test");
      expect(await userOf(wallet(3))).to.equal(address);
    });

    it("is looked up again at each refresh", async () => {
      const { token } = (await login.logIn(wallet(4))).body;
      await deployment.client(4).register("dave.test", { primary: true });
      const named = (await login.refresh(token)).body;
      expect(named.user).to.equal("dave.test");

      const { resolver } = connectContracts(deployment.manifest, wallet(4));
      await (await resolver["setAddr(bytes32,address)"](namehash("dave.test"), wallet(5))).wait();
      expect((await login.refresh(named.token)).body.user).to.equal(wallet(4).address);
    });
  });

  describe("a contract account", () => {
    const paddings = [0, 1, 20_000].map((bytes) => (signature: string) => signature + "00".repeat(bytes));

    it("logs in with its owner's signature at any length, and with nobody else's", async () => {
      const owner = newWallet();
      const address = await deployAccount(owner.address);
      for (const pad of paddings) expect(await userOf(signingWith(owner, address, pad))).to.equal(address);
      expect((await login.logIn(signingWith(newWallet(), address))).status).to.equal(403);
    });

    it("logs in with an empty signature once it has approved the challenge", async () => {
      const address = await deployAccount(wallet(5).address);
      const message = await login.challenge(address);
      await login.challenge(address);
      expect((await login.post(address, "0x")).status).to.equal(403);
      await (await MockAccount__factory.connect(address, wallet(5)).approve(hashMessage(message))).wait();
      expect((await login.post(address, "0x")).status).to.equal(200);
      expect((await login.post(address, "0x")).status).to.equal(403);
    });

    it("gets one token for a signature that is posted many times at once", async () => {
      const owner = newWallet();
      const account = signingWith(owner, await deployAccount(owner.address));
      const signature = await login.sign(account);
      expect(statusesOf(await times(6, () => login.post(account.address, signature)))).to.eql([
        200,
        ...Array(5).fill(404),
      ]);
    });

    /** The signature with the call that deploys `owner`'s account (EIP-6492). */
    const wrap = (owner: Account, signature: string) =>
      serializeErc6492Signature({
        address: factory.target as Hex,
        data: factory.interface.encodeFunctionData("create", [owner.address]) as Hex,
        signature: signature as Hex,
      });

    it("logs in before it is deployed, and with the same kind of signature after", async () => {
      const owner = newWallet();
      const address = await factory.create.staticCall(owner.address);
      const signedBy = (signer: Account, pad = paddings[0]!) =>
        signingWith(signer, address, (signature) => wrap(owner, pad(signature)));
      for (const pad of paddings) expect(await userOf(signedBy(owner, pad))).to.equal(address);
      expect((await login.logIn(signedBy(newWallet()))).status).to.equal(403);
      expect(await deployment.anvil.provider.getCode(address)).to.equal("0x");

      await (await factory.create(owner.address)).wait();
      expect(await userOf(signedBy(owner))).to.equal(address);
    });

    it("is refused when it reverts, says too little or echoes the question, or is no contract", async () => {
      const scripted = await (await new ScriptedContract__factory(wallet(0)).deploy()).waitForDeployment();
      const signer = newWallet();
      const expectRefused = async (address: string) => {
        for (const encode of [undefined, () => "0x", (signature: string) => wrap(signer, signature)])
          expect((await login.logIn(signingWith(signer, address, encode))).status).to.equal(403);
      };
      const selector = "0x1626ba7e";
      for (const [succeeds, reply] of [
        [false, zeroPadBytes(selector, 32)],
        [true, selector],
        [true, selector.padEnd(66, "f")],
      ] as const) {
        await (await scripted.script(selector, succeeds, reply)).wait();
        await expectRefused(await scripted.getAddress());
      }
      const identityPrecompile = toBeHex(4, 20);
      for (const address of [identityPrecompile, ZeroAddress, newWallet().address])
        await expectRefused(address);
    });

    it("logs in by its key or by its delegate when it has both (EIP-7702), with no manifest", async () => {
      const anvil = use(await startAnvil("--hardfork", "prague", "--chain-id", "7702"));
      const [account, owner] = [newWallet().connect(anvil.provider), newWallet()];
      const delegate = await (
        await new MockAccount__factory(anvil.wallet(0)).deploy(owner)
      ).waitForDeployment();
      const authorizationList = [await account.authorize({ address: delegate })];
      await (await anvil.wallet(0).sendTransaction({ to: owner, authorizationList })).wait();

      login = use(await startLogin({}, { rpcUrl: anvil.url }));
      expect(await login.challenge(account.address)).to.include("\nChain ID: 7702\n");
      expect(await userOf(account)).to.equal(account.address);
      expect(await userOf(signingWith(owner, account.address))).to.equal(account.address);
    });
  });

  describe("when the node", () => {
    const faults: Record<string, Fault> = {
      hangs: () => new Promise(() => {}),
      "drops connections": async () => "drop",
      "is behind a failing gateway": async () => 502,
    };

    for (const [title, fault] of Object.entries(faults)) {
      it(`${title}, ordinary accounts log in by address until it is back`, async () => {
        const proxy = use(await startProxy(deployment.anvil.url));
        const healthy = proxy.fault;
        const rpcUrl = `${proxy.url.replace("//", "//user:hunter2@")}/hunter2`;
        login = use(await startLogin({}, { rpcUrl, manifest: deployment.manifest }));
        expect(await userOf(wallet(1))).to.equal("alice.test");

        proxy.fault = fault;
        expect(await userOf(wallet(1))).to.equal(wallet(1).address);
        expect((await login.logIn(signingWith(newWallet(), wallet(1).address))).status).to.equal(403);
        expect((await login.post(wallet(1).address, "0x")).status).to.equal(503);

        proxy.fault = healthy;
        await eventually(async () => expect(await userOf(wallet(1))).to.equal("alice.test"));
        expect(login.logs).to.have.length(2);
        expect(login.logs.join()).to.include(proxy.url).and.not.include("hunter2");
      });
    }

    it("first answers in the middle of a login, the login is finished", async () => {
      const proxy = use(await startProxy(deployment.anvil.url, async () => "drop"));
      login = use(await startLogin({}, { rpcUrl: proxy.url }));
      const signature = await login.sign(wallet(1));
      proxy.fault = (_, forward) => forward();
      expect((await login.post(wallet(1).address, signature)).status).to.equal(200);
    });

    it("is on another chain than the manifest, it is trusted with nothing", async () => {
      const manifest = { ...deployment.manifest, chainId: 5 };
      login = use(await startLogin({}, { rpcUrl: deployment.anvil.url, manifest }));
      const owner = newWallet();
      expect(await userOf(wallet(1))).to.equal(wallet(1).address);
      expect((await login.logIn(signingWith(owner, await deployAccount(owner.address)))).status).to.equal(
        403,
      );
      expect(login.logs).to.eql([
        "The node is on chain 31337, but the manifest is for chain 5. Logins do not use it.",
      ]);
    });
  });
});
