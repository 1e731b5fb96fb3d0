import { getAddress, ZeroAddress } from "ethers";
import { COIN_TYPE_ETH } from "../../names/coin-types";
import { namehash } from "../../names/hash";
import { firstText } from "../../names/text";
import type { Context } from "../context";
import { NO_VALUE, recordField } from "../records/fields";
import { readRecords } from "../survey/holdings";
import { readMany } from "../survey/read-many";

export interface PrimaryName {
  address: string;
  name: string;
}

/** The primary names among these. A primary name resolves to its account, so only those accounts are asked. */
export async function findPrimaryNames(
  context: Context,
  names: ReadonlyArray<{ node: string; resolver: string }>,
): Promise<PrimaryName[]> {
  const field = recordField("address");
  const resolving = names.filter(({ resolver }) => resolver !== ZeroAddress);
  const addresses = await readRecords(
    context,
    resolving.map(({ node, resolver }) => ({ node, resolver, field })),
  );
  const accounts = [...new Set(addresses)].filter((address) => address !== NO_VALUE);
  const answers = await readMany(
    context,
    accounts.map((account) => ({
      to: context.manifest.contracts.UniversalResolver.address,
      data: context.universalResolver.interface.encodeFunctionData("reverse", [account, COIN_TYPE_ETH]),
      mayFail: true,
    })),
  );

  const nodes = new Set(resolving.map(({ node }) => node));
  return accounts.flatMap((account, index) => {
    const name = firstText(answers[index] ?? "0x");
    return name && nodes.has(namehash(name)) ? { address: getAddress(account), name } : [];
  });
}
