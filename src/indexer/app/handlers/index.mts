import type { Ponder } from "../scope.mjs";
import { handleAnsible } from "./ansible.mjs";
import { handleDefaultNames } from "./default-reverse.mjs";
import { handleRegistrars } from "./registrar.mjs";
import { handleRegistry } from "./registry.mjs";
import { handleResolvers } from "./resolver.mjs";

export function handleEvents(ponder: Ponder): void {
  for (const handle of [handleRegistry, handleRegistrars, handleResolvers, handleDefaultNames, handleAnsible])
    handle(ponder);
}
