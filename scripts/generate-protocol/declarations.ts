/** Turns protobuf definitions into the TypeScript types of their plain-object form. */

import protobuf from "protobufjs";

const SCALARS: Readonly<Record<string, string>> = {
  bool: "boolean",
  string: "string",
  bytes: "Uint8Array",
  int32: "number",
  uint32: "number",
  float: "number",
  double: "number",
  int64: "bigint",
  uint64: "bigint",
};

/** `spark.connect.Expression.Literal` becomes `Expression_Literal`. */
const typeName = (type: protobuf.ReflectionObject): string =>
  type.fullName.replace(/^\.(spark\.connect|google\.protobuf)\./, "").replaceAll(".", "_");

function fieldType(field: protobuf.Field): string {
  const element = field.resolvedType ? typeName(field.resolvedType) : SCALARS[field.type];
  if (!element) throw new Error(`${field.fullName} has the unknown type ${field.type}.`);
  if (field.map) return `{ readonly [key: string]: ${element} }`;
  return field.repeated ? `readonly ${element}[]` : element;
}

export function* declarations(node: protobuf.ReflectionObject): Generator<string> {
  if (node instanceof protobuf.Enum) {
    const names = Object.keys(node.values).map((name) => `"${name}"`);
    yield `export type ${typeName(node)} = ${names.join(" | ")};`;
  }
  if (node instanceof protobuf.Type) {
    const fields = node.fieldsArray.map((field) => `  readonly ${field.name}?: ${fieldType(field)};\n`);
    yield `export interface ${typeName(node)} {\n${fields.join("")}}`;
  }
  if (node instanceof protobuf.Namespace) {
    for (const child of node.nestedArray) yield* declarations(child);
  }
}
