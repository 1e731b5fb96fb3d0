import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLNamedType,
  type GraphQLSchema,
  getNamedType,
  isInterfaceType,
  isObjectType,
  Kind,
  type OperationDefinitionNode,
  type SelectionSetNode,
  valueFromASTUntyped,
} from "graphql";
import { DEFAULT_FIRST, LIMITS, overLimit } from "./limits";

/** The standard introspection query is deeper than any other needs to be, and has one of these on a path. */
const INTROSPECTION = {
  depth: 25,
  lists: ["fields", "inputFields", "interfaces", "possibleTypes"],
  nesting: 2,
};

interface Position {
  type: GraphQLNamedType | null | undefined;
  depth: number;
  /** How many times this selection could be answered. */
  copies: number;
  /** How many of introspection's lists lie above it. Undefined outside introspection. */
  introspected?: number;
}

/** Throws when a document is over a limit. It runs before validation, whose own time grows fast with size. */
export function checkCost(
  schema: GraphQLSchema,
  document: DocumentNode,
  given: Record<string, unknown>,
): void {
  const fragments = new Map<string, FragmentDefinitionNode>();
  for (const definition of document.definitions) {
    if (definition.kind === Kind.FRAGMENT_DEFINITION) fragments.set(definition.name.value, definition);
  }
  let [fields, lists, cost] = [0, 0, 0];
  let variables = given;

  function visit({ selections }: SelectionSetNode, at: Position): void {
    for (const selection of selections) {
      if (++fields > LIMITS.fields) throw overLimit(`A query may have ${LIMITS.fields} fields`);
      const fragment =
        selection.kind === Kind.FRAGMENT_SPREAD ? fragments.get(selection.name.value) : selection;
      if (fragment?.kind === Kind.FIELD) visitField(fragment, at);
      else if (fragment) {
        visit(fragment.selectionSet, {
          ...at,
          type: fragment.typeCondition ? schema.getType(fragment.typeCondition.name.value) : at.type,
        });
      }
    }
  }

  function visitField({ name, arguments: args, selectionSet }: FieldNode, at: Position): void {
    if (!selectionSet) return;
    const depth = at.depth + 1;
    if (at.introspected !== undefined || name.value.startsWith("__")) {
      const introspected = (at.introspected ?? 0) + Number(INTROSPECTION.lists.includes(name.value));
      if (depth > INTROSPECTION.depth || introspected > INTROSPECTION.nesting)
        throw overLimit("The introspection query is nested too deep");
      visit(selectionSet, { ...at, depth, introspected });
      return;
    }
    if (depth > LIMITS.depth) throw overLimit(`A query's depth may be ${LIMITS.depth}`);

    const field =
      isObjectType(at.type) || isInterfaceType(at.type) ? at.type.getFields()[name.value] : undefined;
    const isList = field?.args.some((argument) => argument.name === "first");
    const first = args?.find((argument) => argument.name.value === "first");
    const size = Number((first && valueFromASTUntyped(first.value, variables)) ?? DEFAULT_FIRST);
    const copies = at.copies * (isList ? Math.min(Math.max(size || 0, 0), LIMITS.first) : 1);

    cost += copies;
    if ((isList || depth === 1) && ++lists > LIMITS.lists)
      throw overLimit(`A query may have ${LIMITS.lists} root fields and lists`);
    if (cost > LIMITS.cost)
      throw overLimit(`A query's cost, the objects that it could give, may be ${LIMITS.cost}`);
    visit(selectionSet, { type: field && getNamedType(field.type), depth, copies });
  }

  const top = { type: schema.getQueryType(), depth: 0, copies: 1 };
  for (const operation of document.definitions) {
    if (operation.kind !== Kind.OPERATION_DEFINITION) continue;
    variables = { ...defaultsOf(operation), ...given };
    visit(operation.selectionSet, top);
  }
}

function defaultsOf({ variableDefinitions = [] }: OperationDefinitionNode): Record<string, unknown> {
  return Object.fromEntries(
    variableDefinitions.map(({ variable, defaultValue }) => [
      variable.name.value,
      defaultValue && valueFromASTUntyped(defaultValue),
    ]),
  );
}
