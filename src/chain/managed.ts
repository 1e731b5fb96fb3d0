import { ManagedRegistrar__factory } from "./contracts";
import { type Rpc, readCode } from "./rpc";

/** The values of the contract's `Role`. */
export const ROLES = { none: 0n, member: 1n, issuer: 2n } as const;

/** The admin of the registrar at `address`, or undefined when it is not a managed one. */
export async function readRegistrarAdmin(rpc: Rpc, address: string): Promise<string | undefined> {
  const registrar = ManagedRegistrar__factory.connect(address, rpc);
  // A call that fails does not tell an open registrar from a node in trouble. The code does.
  const { topicHash } = registrar.interface.getEvent("ReservationChanged");
  const isManaged = (await readCode(rpc, address)).includes(topicHash.slice(2));
  return isManaged ? registrar.admin() : undefined;
}
