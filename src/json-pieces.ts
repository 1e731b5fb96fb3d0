const INDENT = "  ";

/** `JSON.stringify(value, null, 2)` and a newline, in pieces. A list at the top, or a field's, may be any iterable. */
export function* jsonPieces(value: object): Generator<string> {
  yield* isList(value) ? listPieces(value, "") : objectPieces(value);
  yield "\n";
}

const isList = (value: unknown): value is Iterable<unknown> =>
  typeof value === "object" && value !== null && Symbol.iterator in value;

const indented = (value: unknown, margin: string): string =>
  JSON.stringify(value, null, INDENT).replaceAll("\n", `\n${margin}`);

function* listPieces(values: Iterable<unknown>, margin: string): Generator<string> {
  let opening = "[";
  for (const value of values) {
    yield `${opening}\n${margin}${INDENT}${indented(value, margin + INDENT)}`;
    opening = ",";
  }
  yield opening === "[" ? "[]" : `\n${margin}]`;
}

function* objectPieces(fields: object): Generator<string> {
  let opening = "{";
  for (const [key, value] of Object.entries(fields)) {
    yield `${opening}\n${INDENT}${JSON.stringify(key)}: `;
    yield* isList(value) ? listPieces(value, INDENT) : [indented(value, INDENT)];
    opening = ",";
  }
  yield opening === "{" ? "{}" : "\n}";
}
