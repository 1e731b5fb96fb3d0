import {
  type GraphQLFieldConfig,
  type GraphQLFieldConfigMap,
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
import { pageArguments, pageOf, rootArguments } from "./inputs";
import { metaField } from "./meta";
import { SCALARS } from "./scalars";
import type { Context, Session } from "./session";

/** What a resolver gets as its parent: a row, and the moment at which its relations are read. */
interface Found {
  row: Row;
  session: Session;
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
        return {
          type: SCALARS[field.type],
          args: Object.fromEntries(
            Object.entries(field.args).map(([name, type]) => [name, { type: SCALARS[type] }]),
          ),
          resolve: ({ row, session }, args) => field.resolve(row, session, args),
        };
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
        args: { id: { type: new GraphQLNonNull(GraphQLString) }, ...rootArguments },
        async resolve(_, args, context) {
          const session = await context.reading.at(args);
          return found(session, [await session.find(entity.name, args.id)])[0];
        },
      },
      [entity.plural ?? `${singular}s`]: {
        type: required(listOf(typeNamed(entity.name))),
        args: { ...pageArguments(entity), ...rootArguments },
        async resolve(_, args, context) {
          const session = await context.reading.at(args);
          return found(session, await session.list(entity, pageOf(args)));
        },
      },
    };
  }

  const query = new GraphQLObjectType({
    name: "Query",
    fields: Object.assign({ _meta: metaField }, ...entities.map(rootFieldsOf)),
  });
  return new GraphQLSchema({ query, types: [...types.values()], assumeValid: true });
}
