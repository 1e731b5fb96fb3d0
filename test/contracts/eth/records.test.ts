import { time } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { id, type Signer, ZeroAddress } from "ethers";
import { reverseNode } from "../support/system";
import { ALICE, CANNOT_UNWRAP, DAY, EMANCIPATED, GRACE, PAY, useEth, YEAR } from "./fixture";

for (const resolverIsOlder of [false, true]) {
  describe(`a wrapped name in a PublicResolver that is ${resolverIsOlder ? "older" : "newer"} than the wrapper`, () => {
    const eth = useEth({ resolverIsOlder });
    const write = (who: Signer, node = ALICE) => eth.resolver.connect(who).setText(node, "url", "written");

    async function expectWriters(node: string, ...writers: Signer[]) {
      for (const who of [eth.alice, eth.bob, eth.stranger]) {
        if (writers.includes(who)) await write(who, node);
        else await expect(write(who, node)).to.be.revertedWithCustomError(eth.resolver, "NotRecordWriter");
      }
    }

    it("is written by its holder alone, however it changes hands", async () => {
      const { wrapper, alice, bob, stranger } = eth;
      expect(await wrapper.olderResolver()).to.equal(resolverIsOlder ? eth.resolver.target : ZeroAddress);
      await eth.wrapAlice();
      await expectWriters(ALICE, alice);
      await eth.givePay(bob);
      await expectWriters(PAY, bob);
      await eth.givePay(stranger);
      await expectWriters(PAY, stranger);

      await wrapper.connect(alice).safeTransferFrom(alice, alice, ALICE, 1, "0x");
      await expectWriters(ALICE, alice);
      await wrapper.connect(alice).safeBatchTransferFrom(alice, bob, [ALICE], [1], "0x");
      await expectWriters(ALICE, bob);
      await wrapper.connect(bob).unwrapETH2LD(id("alice"), stranger, stranger);
      await expectWriters(ALICE, stranger);
      await wrapper.connect(stranger).wrapETH2LD("alice", alice, 0, ZeroAddress);
      await expectWriters(ALICE, alice);
    });

    it("keeps its records when it is wrapped, and can be its holder's primary name", async () => {
      const { resolver, alice } = eth;
      await eth.buy(alice, { resolver });
      await write(alice);
      await eth.wrapper.connect(alice).wrapETH2LD("alice", alice, 0, ZeroAddress);
      await eth.reverse.connect(alice).setName("alice.eth");

      expect(await resolver.text(ALICE, "url")).to.equal("written");
      expect(await eth.registry.resolver(ALICE)).to.equal(resolver.target);
      expect(await resolver.name(reverseNode(alice.address))).to.equal("alice.eth");
    });

    it("loses its records and its last holder's rights when it is registered anew", async () => {
      const { resolver, wrapper, alice, bob, stranger } = eth;
      await eth.wrapAlice();
      await write(alice);
      await resolver.connect(alice).approve(ALICE, stranger, true);
      await time.increase(YEAR + GRACE + 1);

      await wrapper.registerAndWrapETH2LD("alice", bob, YEAR, resolver, 0);
      expect(await resolver.text(ALICE, "url")).to.equal("");
      await expectWriters(ALICE, bob);
    });

    it("loses them too as a subname that has lapsed and is given out again", async () => {
      const { resolver, wrapper, bob, stranger } = eth;
      await eth.wrapAlice(CANNOT_UNWRAP);
      await eth.givePay(bob, EMANCIPATED, (await time.latest()) + DAY);
      await wrapper.connect(bob).setResolver(PAY, resolver);
      await write(bob, PAY);
      await time.increase(2 * DAY);

      await eth.givePay(stranger);
      expect([await resolver.text(PAY, "url"), await eth.registry.resolver(PAY)]).to.eql(["", ZeroAddress]);
      await expectWriters(PAY, stranger);
    });
  });
}
