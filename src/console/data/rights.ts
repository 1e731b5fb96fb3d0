import type { Rights } from "../../server/console-api";
import { useSentCount } from "../wallet/transactions";
import { useWallet } from "../wallet/wallet";
import { getJson } from "./http";
import { useLoad } from "./use-load";

/** Whether the connected account may delete or reclaim `name`, or only what is `beneath` it. It is asked again when `owner` changes. */
export function useMayTakeBack(name: string, owner?: string, beneath = false): boolean {
  const account = useWallet().connection?.address;
  const { data } = useLoad(
    JSON.stringify([name, account]),
    async () =>
      account !== undefined &&
      name !== "" &&
      (await getJson<Rights>("/api/rights", { name, account, beneath: String(beneath) })).mayTakeBack,
    [owner, useSentCount()],
  );
  return data ?? false;
}
