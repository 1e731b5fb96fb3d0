import type { Ponder } from "../scope.mjs";
import { ethChains } from "../settings.mjs";
import { handleAnsible } from "./ansible.mjs";
import { handleDefaultNames } from "./default-reverse.mjs";
import { handleEthRegistrar } from "./eth-registrar.mjs";
import { handleRegistrars } from "./registrar.mjs";
import { handleRegistry } from "./registry.mjs";
import { handleResolvers } from "./resolver.mjs";
import { handleWrapper } from "./wrapper.mjs";

export function handleEvents(ponder: Ponder): void {
  for (const handle of [handleRegistry, handleRegistrars, handleResolvers, handleDefaultNames, handleAnsible])
    handle(ponder);
  if (ethChains.length > 0) for (const handle of [handleEthRegistrar, handleWrapper]) handle(ponder);
}
