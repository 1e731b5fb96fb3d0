import {
  GraphQLBoolean,
  type GraphQLFieldConfig,
  type GraphQLFieldConfigMap,
  GraphQLInt,
  GraphQLInterfaceType,
  GraphQLList,
  GraphQLNonNull,
  GraphQLObjectType,
  type GraphQLOutputType,
  GraphQLSchema,
  GraphQLString,
} from "graphql";
import type { Row } from "../indexer/app-settings";
import { entities, entityNamed } from "./entities";
import type { Entity, Field } from "./entity";
import { momentArguments, pageArguments, pageOf } from "./inputs";
import { SCALARS } from "./scalars";
import type { Reading, Session } from "./session";

/** What a resolver gets as its parent: a row, and the moment at which its relations are read. */
interface Found {
  row: Row;
  session: Session;
}

export interface Context {
  reading: Reading;
}

type EntityType = GraphQLObjectType<Found, Context> | GraphQLInterfaceType;

const required = <T extends GraphQLOutputType>(type: T): GraphQLOutputType => new GraphQLNonNull(type);
const listOf = (type: GraphQLOutputType): GraphQLOutputType => new GraphQLList(required(type));

function found(session: Session, rows: Array<Row | undefined>): Found[] {
  const present = rows.filter((row) => row !== undefined);
  session.reading.spend(present);
  return present.map((row) => ({ row, session }));
}

/** The ENS subgraph's schema and our additions, derived from the entities. */
export function buildSchema(): GraphQLSchema {
  const types = new Map<string, EntityType>(entities.map((entity) => [entity.name, typeOf(entity)]));
  const typeNamed = (name: string): EntityType => types.get(name) as EntityType;

  function typeOf({ name, description, fields, typeColumn, implements: parent }: Entity): EntityType {
    const config = {
      name,
      description,
      fields: () => Object.fromEntries(Object.entries(fields).map(([key, field]) => [key, fieldOf(field)])),
    };
    if (typeColumn)
      return new GraphQLInterfaceType({
        ...config,
        resolveType: ({ row }: Found) => String(row[typeColumn]),
      });
    return new GraphQLObjectType({
      ...config,
      interfaces: () => (parent ? [typeNamed(parent) as GraphQLInterfaceType] : []),
    });
  }

  function fieldOf(field: Field): GraphQLFieldConfig<Found, Context> {
    const config = unwrappedFieldOf(field);
    return {
      ...config,
      description: field.description,
      type: field.isRequired ? required(config.type) : config.type,
    };
  }

  function unwrappedFieldOf(field: Field): GraphQLFieldConfig<Found, Context> {
    switch (field.kind) {
      case "column":
        return {
          type: field.isList ? listOf(SCALARS[field.type]) : SCALARS[field.type],
          resolve: ({ row }) => (field.type === "Int" ? Number(row[field.column]) : row[field.column]),
        };
      case "computed":
        return { type: SCALARS[field.type], resolve: ({ row, session }) => field.resolve(row, session) };
      case "one":
        return {
          type: typeNamed(field.entity),
          async resolve({ row, session }) {
            const id = row[field.column];
            // An account is no more than its id.
            return found(session, [
              field.entity === "Account" && id ? { id } : await session.find(field.entity, id),
            ])[0];
          },
        };
      case "many":
        return {
          type: listOf(typeNamed(field.entity)),
          args: pageArguments(entityNamed(field.entity)),
          resolve: async ({ row, session }, args, _, { fieldNodes }) =>
            found(session, await session.related(fieldNodes[0], field, pageOf(args), row)),
        };
    }
  }

  function rootFieldsOf(entity: Entity): GraphQLFieldConfigMap<unknown, Context> {
    const singular = entity.name.replace(/^./, (first) => first.toLowerCase());
    return {
      [singular]: {
        type: typeNamed(entity.name),
        args: { id: { type: new GraphQLNonNull(GraphQLString) }, ...momentArguments },
        async resolve(_, args, context) {
          const session = await context.reading.at(args);
          return found(session, [await session.find(entity.name, args.id)])[0];
        },
      },
      [entity.plural ?? `${singular}s`]: {
        type: required(listOf(typeNamed(entity.name))),
        args: { ...pageArguments(entity), ...momentArguments },
        async resolve(_, args, context) {
          const session = await context.reading.at(args);
          return found(session, await session.list(entity, pageOf(args)));
        },
      },
    };
  }

  const query = new GraphQLObjectType({
    name: "Query",
    fields: Object.assign({ _meta: metaField() }, ...entities.map(rootFieldsOf)),
  });
  return new GraphQLSchema({ query, types: [...types.values()], assumeValid: true });
}

function metaField(): GraphQLFieldConfig<unknown, Context> {
  const block = new GraphQLObjectType({
    name: "_Block_",
    fields: { number: { type: required(GraphQLInt) }, timestamp: { type: GraphQLInt } },
  });
  return {
    description: "How far the root chain is indexed.",
    type: new GraphQLObjectType({
      name: "_Meta_",
      fields: { block: { type: required(block) }, hasIndexingErrors: { type: required(GraphQLBoolean) } },
    }),
    // No event is ever skipped for an error: the indexer stops at it, and the head shows that.
    resolve: async (_, __, context) => ({ block: await context.reading.head(), hasIndexingErrors: false }),
  };
}
