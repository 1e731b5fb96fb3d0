import type { Manifest } from "../../chain/manifest";
import type { RegisterOptions } from "../../client/register";

/** What a `.eth` name is being registered with. A commitment holds all of it, so to go on takes the very same. */
export interface Order extends Pick<RegisterOptions, "records" | "primary" | "duration"> {
  /** The form's fields `owner` and `clear`. */
  fields: Record<string, string>;
}

interface KeptOrder {
  read(): Order | undefined;
  keep(order: Order): void;
  forget(): void;
}

/** Where this browser keeps the registration of `name` that `account` has begun. The SDK keeps its secret beside it. */
export function keptOrder({ genesisHash, contracts }: Manifest, account: string, name: string): KeptOrder {
  const key = ["namestead-order", genesisHash, contracts.ETHRegistrarController?.address, account, name].join(
    ":",
  );
  return {
    read() {
      try {
        const order = JSON.parse(localStorage.getItem(key) ?? "null") as Order | null;
        return order?.fields ? order : undefined;
      } catch {
        return undefined;
      }
    },
    keep: (order) => localStorage.setItem(key, JSON.stringify(order)),
    forget: () => localStorage.removeItem(key),
  };
}
