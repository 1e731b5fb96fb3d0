import { dnsEncode, id, namehash, ZeroAddress, ZeroHash } from "ethers";
import {
  BaseRegistrarImplementation__factory,
  ENSRegistry__factory,
  NameWrapper__factory,
  ReverseRegistrar__factory,
} from "../../../typechain-types";
import type { Anvil } from "../../support/anvil";
import { gasOf, mined } from "./gas";

const YEAR = 365 * 86_400;
const [CANNOT_UNWRAP, PARENT_CANNOT_CONTROL] = [1, 0x10000];

/** The gas of the calls for expiring and wrapped names, on a fresh chain and in the order of ENS's baseline. */
export async function measureEthGas(anvil: Anvil): Promise<Record<string, number>> {
  const [admin, user, other] = [anvil.wallet(0), anvil.wallet(1), anvil.wallet(2)];
  const registry = await mined(new ENSRegistry__factory(admin).deploy());
  const reverse = await mined(new ReverseRegistrar__factory(admin).deploy(registry));
  await gasOf(registry.setSubnodeOwner(ZeroHash, id("reverse"), admin));
  await gasOf(registry.setSubnodeOwner(namehash("reverse"), id("addr"), reverse));
  const base = await mined(new BaseRegistrarImplementation__factory(admin).deploy(registry, namehash("eth")));
  await gasOf(registry.setSubnodeOwner(ZeroHash, id("eth"), base));
  await gasOf(base.addController(admin));
  const wrapper = (await mined(new NameWrapper__factory(admin).deploy(registry, base, ZeroAddress))).connect(
    user,
  );
  await gasOf(base.connect(user).setApprovalForAll(wrapper, true));
  await gasOf(registry.connect(user).setApprovalForAll(wrapper, true));
  await gasOf(registry.setSubnodeOwner(ZeroHash, id("corp"), user));
  await gasOf(base.register(id("first"), other, YEAR));

  const node = namehash("alice.eth");
  return {
    "base.register": await gasOf(base.register(id("alice"), other, YEAR)),
    "base.renew": await gasOf(base.renew(id("alice"), YEAR)),
    "base.transferFrom": await gasOf(base.connect(other).transferFrom(other, user, id("alice"))),
    "base.reclaim": await gasOf(base.connect(user).reclaim(id("alice"), user)),
    "wrapper.wrapETH2LD": await gasOf(wrapper.wrapETH2LD("alice", user, 0, ZeroAddress)),
    "wrapper.setFuses": await gasOf(wrapper.setFuses(node, CANNOT_UNWRAP)),
    "wrapper.setSubnodeRecord": await gasOf(
      wrapper.setSubnodeRecord(node, "pay", other, reverse, 0, PARENT_CANNOT_CONTROL, 2n ** 63n),
    ),
    "wrapper.safeTransferFrom": await gasOf(wrapper.safeTransferFrom(user, other, node, 1, "0x")),
    "wrapper.wrap": await gasOf(wrapper.wrap(dnsEncode("corp"), user, ZeroAddress)),
    "wrapper.unwrap": await gasOf(wrapper.unwrap(ZeroHash, id("corp"), user)),
  };
}
