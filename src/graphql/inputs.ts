import {
  type GraphQLArgumentConfig,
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

const changeBlock = new GraphQLInputObjectType({
  name: "BlockChangedFilter",
  fields: { number_gte: { type: new GraphQLNonNull(GraphQLInt) } },
});

export const blockArgument: GraphQLArgumentConfig = {
  type: new GraphQLInputObjectType({
    name: "Block_height",
    fields: {
      number: { type: GraphQLInt },
      hash: { type: SCALARS.Bytes },
      number_gte: {
        type: GraphQLInt,
        description: "The newest block, provided that it is this one or later.",
      },
    },
  }),
  description: "Answer with the state after this block of the root chain.",
};

/** The arguments of every root field. */
export const rootArguments: GraphQLFieldConfigArgumentMap = {
  subgraphError: {
    type: enumOf("_SubgraphErrorPolicy_", ["allow", "deny"]),
    description: "It makes no difference, since the index never passes over an error.",
  },
  block: blockArgument,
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
      _change_block: { type: changeBlock },
      and: { type: new GraphQLList(filter) },
      or: { type: new GraphQLList(filter) },
    }),
  });
  const made = { filter, orderBy: enumOf(`${entity.name}_orderBy`, sortKeysOf(entity)) };
  inputs.set(entity, made);
  return made;
}

function sortKeysOf({ fields }: Entity, isNested = false): string[] {
  return Object.entries(fields).flatMap(([name, field]) => {
    if (field.kind === "column") return field.isList ? [] : name;
    if (field.kind !== "one" || isNested) return [];
    return [name, ...sortKeysOf(entityNamed(field.entity), true).map((inner) => `${name}__${inner}`)];
  });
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
