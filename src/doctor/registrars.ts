import { readRegistrarAdmin } from "../chain/managed";
import type { Context } from "../client/context";
import { show } from "../client/registrar/read";
import { namehash } from "../names/hash";
import { count } from "../plural";
import { type Finding, ok, problem, RUN_DEPLOY } from "./finding";

/** Says who may register under each name, and who may take names back. */
export async function checkRegistrars(context: Context): Promise<Finding[]> {
  const { manifest, registry, rpc } = context;
  const findings: Finding[] = [];
  for (const [tld, { address }] of Object.entries(manifest.registrars)) {
    // The check of the wiring reports a registrar that lacks its name.
    if ((await registry.owner(namehash(tld))) !== address) continue;

    if (await readRegistrarAdmin(rpc, address)) {
      const { admin, issuers, members, reserved } = await show(context, tld);
      findings.push(
        ok(
          `.${tld} is managed by ${admin}, with ${count(members.length, "member")} and ${count(reserved.length, "reserved name")}`,
        ),
        ...issuers.map((issuer) => ok(`${issuer} is an issuer of .${tld}, and can take any name beneath it`)),
      );
    } else if (manifest.managed?.includes(tld)) {
      findings.push(problem(`.${tld} is open to everyone, and should be managed`, RUN_DEPLOY));
    } else findings.push(ok(`.${tld} is open to everyone`));
  }
  return findings;
}
