import { ZeroAddress } from "ethers";
import { NameWrapper__factory } from "../chain/contracts";
import { readOtherControllers } from "../chain/controllers";
import { connectEth, ETH_CONTROLLERS, type EthContracts } from "../chain/eth";
import { ETH_CONTRACT_NAMES } from "../chain/manifest";
import type { Context } from "../client/context";
import { namehash } from "../names/hash";
import { expect, type Finding, problem, RUN_DEPLOY, warning } from "./finding";

/** Checks that `.eth` is wired as a deployment leaves it, and says who else has been given power over it. */
export async function checkEth(context: Context): Promise<Finding[]> {
  const { manifest, registry, rpc } = context;
  const missing = ETH_CONTRACT_NAMES.filter((name) => !manifest.contracts[name]);
  if (missing.length === ETH_CONTRACT_NAMES.length) return [];
  const eth = connectEth(manifest, rpc);
  if (!eth || missing.length > 0) return [problem(`.eth lacks ${missing.join(" and ")}`, RUN_DEPLOY)];

  const wiring = await Promise.all([
    expect("The owner of .eth", registry.owner(namehash("eth")), await eth.registrar.getAddress()),
    ...ETH_CONTROLLERS.map(({ who, of, purpose }) => {
      const [controller = ZeroAddress, contract = ZeroAddress] = [who, of].map(
        (name) => manifest.contracts[name]?.address,
      );
      const isAble = NameWrapper__factory.connect(contract, rpc).controllers(controller);
      return expect(
        who,
        isAble.then((is) => `${is ? "able" : "unable"} to ${purpose}`),
        `able to ${purpose}`,
      );
    }),
  ]);
  return [...wiring, ...(await checkOtherControllers(context)), ...(await checkUpgradeContract(eth))];
}

async function checkOtherControllers({ manifest: { contracts }, rpc }: Context): Promise<Finding[]> {
  const ours = [contracts.ETHRegistrarController, contracts.NameWrapper];
  const findings: Finding[] = [];
  for (const name of ["BaseRegistrarImplementation", "NameWrapper"] as const) {
    const contract = contracts[name];
    for (const account of contract ? await readOtherControllers(rpc, contract, ours) : []) {
      findings.push(
        warning(
          `${account} can register and renew .eth names without paying`,
          `If it should not, call ${name === "NameWrapper" ? "setController" : "removeController"} on ${name}.`,
        ),
      );
    }
  }
  return findings;
}

async function checkUpgradeContract({ wrapper }: EthContracts): Promise<Finding[]> {
  const successor = await wrapper.upgradeContract();
  if (successor === ZeroAddress) return [];
  return [
    warning(
      `Holders can move wrapped names to ${successor}, whatever their fuses`,
      "If they should not, call setUpgradeContract on NameWrapper with the zero address.",
    ),
  ];
}
