import type { VNode } from "preact";
import type { RegisterOptions } from "../../client/register";
import { useMayTakeBack } from "../data/rights";
import { useTransaction } from "../wallet/transactions";
import { useWallet } from "../wallet/wallet";
import type { FieldReader } from "./form";
import { Leftovers, useLeftovers } from "./leftovers";

interface Registration {
  /** For a form with the field `owner`. */
  register(field: FieldReader, options?: RegisterOptions): Promise<boolean>;
  /** The part of that form which names what an earlier owner left. */
  leftovers: VNode;
}

/** Registering `name` for `owner`, by default the connected account, and deleting what was left beneath it. */
export function useRegistration(name: string, owner?: string): Registration {
  const me = useWallet().connection?.address;
  const transact = useTransaction();
  const { names, assertShown } = useLeftovers(name);
  const mayDelete = useMayTakeBack(names?.length ? name : "", undefined, true) || !owner || owner === me;

  return {
    leftovers: <Leftovers names={names} offer={mayDelete && "Delete them once it is registered"} isAdvised />,
    async register(field, options) {
      await assertShown();
      return transact(`Register ${name}`, async (client) => {
        await client.register(name, { ...options, owner: field("owner") || undefined });
        if (field("clear")) await client.deleteName(name, { beneath: true });
      });
    },
  };
}
