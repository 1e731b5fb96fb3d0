import type { Entity } from "../entity";
import { ansibleChange, ansibleEntry, mint } from "./ansible";
import { events } from "./events";
import { account, domain, registration, wrappedDomain } from "./names";
import { addressRecord, interfaceRecord, resolver, textRecord } from "./resolvers";

export const entities: Entity[] = [
  domain,
  registration,
  wrappedDomain,
  account,
  resolver,
  textRecord,
  addressRecord,
  interfaceRecord,
  ...events,
  ansibleEntry,
  ansibleChange,
  mint,
];

const byName = new Map(entities.map((entity) => [entity.name, entity]));

export function entityNamed(name: string): Entity {
  const entity = byName.get(name);
  if (!entity) throw new Error(`No entity is named ${name}`);
  return entity;
}
