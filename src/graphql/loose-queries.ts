// graph-node does not validate a query. It puts each variable's value where the variable stands, and
// checks it against the type of that place. Dapps' queries have come to rely on that.
import {
  type ASTVisitor,
  type DocumentNode,
  GraphQLError,
  type GraphQLSchema,
  getNamedType,
  getOperationAST,
  isEnumType,
  Kind,
  type NameNode,
  type OperationDefinitionNode,
  OverlappingFieldsCanBeMergedRule,
  PossibleFragmentSpreadsRule,
  parseType,
  separateOperations,
  specifiedRules,
  TypeInfo,
  UniqueFragmentNamesRule,
  type ValidationContext,
  type VariableDefinitionNode,
  visit,
  visitWithTypeInfo,
} from "graphql";

/** One operation with the fragments that it uses, in a form that strict GraphQL accepts. */
export interface Query {
  document: DocumentNode;
  /** For each variable of `document`, the client's variable that has its value. */
  sources: Map<string, string>;
}

export function tighten(schema: GraphQLSchema, loose: DocumentNode, operationName?: string | null): Query {
  const operation = getOperationAST(loose, operationName);
  if (!operation) {
    throw new GraphQLError(
      operationName
        ? `There is no operation named "${operationName}".`
        : "A query must have one operation, or name one in operationName.",
    );
  }
  const fragments = loose.definitions.filter(({ kind }) => kind === Kind.FRAGMENT_DEFINITION);
  const [used] = Object.values(separateOperations({ ...loose, definitions: [operation, ...fragments] }));
  const { document, sources } = retypeVariables(schema, used as DocumentNode, operation);
  return { document: unquoteEnums(schema, document), sources };
}

export const variablesFor = ({ sources }: Query, given: Record<string, unknown>): Record<string, unknown> =>
  Object.fromEntries(
    [...sources].flatMap(([name, source]) => (Object.hasOwn(given, source) ? [[name, given[source]]] : [])),
  );

/** Declares each variable with the type of its place. One that stands in places of several types becomes several. */
function retypeVariables(
  schema: GraphQLSchema,
  document: DocumentNode,
  { variableDefinitions = [] }: OperationDefinitionNode,
): Query {
  const declared = new Map(variableDefinitions.map((node) => [node.variable.name.value, node]));
  const definitions = new Map<string, VariableDefinitionNode>();
  const sources = new Map<string, string>();

  function nameFor(original: VariableDefinitionNode, placeType: string): NameNode {
    const source = original.variable.name.value;
    const type = original.type.kind === Kind.NON_NULL_TYPE ? placeType.replace(/!?$/, "!") : placeType;
    const known = definitions.get(`${source}: ${type}`);
    if (known) return known.variable.name;

    let value = source;
    while (sources.has(value) || (value !== source && declared.has(value))) value += "_";
    const variable = { ...original.variable, name: { ...original.variable.name, value } };
    definitions.set(`${source}: ${type}`, {
      ...original,
      variable,
      type: parseType(type, { noLocation: true }),
    });
    sources.set(value, source);
    return variable.name;
  }

  const types = new TypeInfo(schema);
  const renamed = visit(
    document,
    visitWithTypeInfo(types, {
      VariableDefinition: () => null,
      Variable: {
        leave(node) {
          const original = declared.get(node.name.value);
          // Where the place has no type, validation has something better to report.
          return original && { ...node, name: nameFor(original, String(types.getInputType() ?? "String")) };
        },
      },
    }),
  );
  const withDefinitions = renamed.definitions.map((node) =>
    node.kind === Kind.OPERATION_DEFINITION
      ? { ...node, variableDefinitions: [...definitions.values()] }
      : node,
  );
  return { document: { ...renamed, definitions: withDefinitions }, sources };
}

/** `orderBy: "name"` means `orderBy: name`. */
function unquoteEnums(schema: GraphQLSchema, document: DocumentNode): DocumentNode {
  const types = new TypeInfo(schema);
  return visit(
    document,
    visitWithTypeInfo(types, {
      StringValue: {
        leave: ({ value, loc }) =>
          isEnumType(getNamedType(types.getInputType())) ? { kind: Kind.ENUM, value, loc } : undefined,
      },
    }),
  );
}

/** Two fragments may give one name two types. Two meanings for one name stay an error, since one would be lost. */
function FieldsHaveOneMeaningRule(context: ValidationContext): ASTVisitor {
  const reportError = (error: GraphQLError): void => {
    if (/different fields|differing arguments/.test(error.message)) context.reportError(error);
  };
  return OverlappingFieldsCanBeMergedRule(Object.create(context, { reportError: { value: reportError } }));
}

const WAIVED = [OverlappingFieldsCanBeMergedRule, PossibleFragmentSpreadsRule, UniqueFragmentNamesRule];

export const LOOSE_RULES = [
  ...specifiedRules.filter((rule) => !WAIVED.includes(rule)),
  FieldsHaveOneMeaningRule,
];
