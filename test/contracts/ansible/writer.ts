import type { AddressLike, Signer } from "ethers";
import { AnsibleWriter__factory } from "../../../typechain-types";

const ON_PAYMENT = ["accepts", "rejects", "re-enters on", "uses all the gas of"] as const;

/** A contract that writes to `ansible`, and does as `onPayment` says with its refund. */
export async function deployWriter(
  deployer: Signer,
  ansible: AddressLike,
  onPayment: (typeof ON_PAYMENT)[number] = "accepts",
) {
  const writer = await new AnsibleWriter__factory(deployer).deploy(ansible, ON_PAYMENT.indexOf(onPayment));
  return writer.waitForDeployment();
}
