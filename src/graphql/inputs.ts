import {
  GraphQLEnumType,
  GraphQLError,
  type GraphQLFieldConfigArgumentMap,
  GraphQLInputObjectType,
  type GraphQLInputType,
  GraphQLInt,
  GraphQLList,
  GraphQLNonNull,
  GraphQLString,
} from "graphql";
import { entityNamed } from "./entities";
import type { Entity } from "./entity";
import { DEFAULT_FIRST, LIMITS } from "./limits";
import { type Condition, conditionsOf } from "./operators";
import { SCALARS } from "./scalars";
import type { Page } from "./statement";

const enumOf = (name: string, values: string[]): GraphQLEnumType =>
  new GraphQLEnumType({ name, values: Object.fromEntries(values.map((value) => [value, { value }])) });

const orderDirection = enumOf("OrderDirection", ["asc", "desc"]);

/** The arguments with which a root field looks into the past. */
export const momentArguments: GraphQLFieldConfigArgumentMap = {
  block: {
    type: new GraphQLInputObjectType({ name: "Block_height", fields: { number: { type: GraphQLInt } } }),
    description: "Answer with the state after this block of the root chain.",
  },
  timestamp: { type: SCALARS.BigInt, description: "Answer with the state at this time, in Unix seconds." },
};

const inputs = new Map<Entity, { filter: GraphQLInputObjectType; orderBy: GraphQLEnumType }>();

function inputsOf(entity: Entity): { filter: GraphQLInputObjectType; orderBy: GraphQLEnumType } {
  const known = inputs.get(entity);
  if (known) return known;

  const filter: GraphQLInputObjectType = new GraphQLInputObjectType({
    name: `${entity.name}_filter`,
    fields: () => ({
      ...Object.fromEntries(
        [...conditionsOf(entity)].map(([key, condition]) => [key, { type: operandOf(condition) }]),
      ),
      and: { type: new GraphQLList(filter) },
      or: { type: new GraphQLList(filter) },
    }),
  });
  const sortable = Object.entries(entity.fields).filter(
    ([, field]) => field.kind === "one" || (field.kind === "column" && !field.isList),
  );
  const made = {
    filter,
    orderBy: enumOf(
      `${entity.name}_orderBy`,
      sortable.map(([name]) => name),
    ),
  };
  inputs.set(entity, made);
  return made;
}

function operandOf({ field, type, test }: Condition): GraphQLInputType {
  if (field.kind !== "column" && test === "related") return inputsOf(entityNamed(field.entity)).filter;
  // ensjs declares ids as String.
  const scalar = type === "ID" ? GraphQLString : SCALARS[type];
  const takesList = field.kind === "column" && field.isList ? test !== "has" : test === "in";
  return takesList ? new GraphQLList(new GraphQLNonNull(scalar)) : scalar;
}

export function pageArguments(entity: Entity): GraphQLFieldConfigArgumentMap {
  const { filter, orderBy } = inputsOf(entity);
  return {
    first: { type: GraphQLInt, defaultValue: DEFAULT_FIRST },
    skip: { type: GraphQLInt, defaultValue: 0 },
    orderBy: { type: orderBy },
    orderDirection: { type: orderDirection },
    where: { type: filter },
  };
}

export function pageOf(args: Partial<Page>): Page {
  const page = { ...args, first: args.first ?? DEFAULT_FIRST, skip: args.skip ?? 0 };
  for (const name of ["first", "skip"] as const) {
    if (page[name] < 0 || page[name] > LIMITS[name])
      throw new GraphQLError(`The argument ${name} must be from 0 to ${LIMITS[name]}, and is ${page[name]}.`);
  }
  return page;
}
