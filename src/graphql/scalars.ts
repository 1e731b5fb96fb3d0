import {
  GraphQLBoolean,
  GraphQLError,
  GraphQLID,
  GraphQLInt,
  GraphQLScalarType,
  GraphQLString,
  Kind,
} from "graphql";
import type { ScalarName } from "./entity";

function parseBigInt(value: unknown): bigint {
  if (typeof value === "string" ? /^-?\d{1,80}$/.test(value) : Number.isSafeInteger(value))
    return BigInt(value as string | number);
  throw new GraphQLError(
    `A BigInt is a whole number, or a string of digits, and not ${JSON.stringify(value)}.`,
  );
}

function parseBytes(value: unknown): string {
  if (typeof value === "string" && /^(0x)?[0-9a-f]*$/i.test(value))
    return value.toLowerCase().replace(/^(0x)?/, "0x");
  throw new GraphQLError(`Bytes are hex digits, and not ${JSON.stringify(value)}.`);
}

export const SCALARS: Record<ScalarName, GraphQLScalarType> = {
  ID: GraphQLID,
  String: GraphQLString,
  Int: GraphQLInt,
  Boolean: GraphQLBoolean,
  BigInt: new GraphQLScalarType({
    name: "BigInt",
    description: "A whole number. It is given as a string or a number, and comes back as a string.",
    serialize: String,
    parseValue: parseBigInt,
    parseLiteral: (node) =>
      parseBigInt(node.kind === Kind.INT || node.kind === Kind.STRING ? node.value : null),
  }),
  Bytes: new GraphQLScalarType({
    name: "Bytes",
    description: "Hex digits after 0x.",
    serialize: String,
    parseValue: parseBytes,
  }),
};
