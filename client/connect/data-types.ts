/** Data types to and from their protocol form. */

import { type DataType, type Schema, type SimpleKind, t } from "../catalogue/types.js";
import type * as proto from "./generated/messages.js";

const PROTOCOL_NAMES = {
  void: "null",
  boolean: "boolean",
  tinyint: "byte",
  smallint: "short",
  int: "integer",
  bigint: "long",
  float: "float",
  double: "double",
  string: "string",
  binary: "binary",
  date: "date",
  timestamp: "timestamp",
  timestamp_ntz: "timestampNtz",
} as const satisfies Record<SimpleKind, keyof proto.DataType>;

/** Everything is declared nullable to the server: `t.notNull` only narrows TypeScript's types. */
export function typeToProto(type: DataType): proto.DataType {
  switch (type.kind) {
    case "decimal":
      return { decimal: { precision: type.precision, scale: type.scale } };
    case "array":
      return { array: { elementType: typeToProto(type.element), containsNull: true } };
    case "map":
      return { map: { keyType: typeToProto(type.key), valueType: typeToProto(type.value), valueContainsNull: true } };
    case "struct":
      return { struct: { fields: columnsToProto(type.fields) } };
    case "other":
      return { unparsed: { dataTypeString: type.name } };
    default:
      return { [PROTOCOL_NAMES[type.kind]]: {} };
  }
}

export const columnToProto = (name: string, type: DataType): proto.DataType_StructField => ({
  name,
  dataType: typeToProto(type),
  nullable: true,
});

export const columnsToProto = (schema: Schema): proto.DataType_StructField[] =>
  Object.entries(schema).map(([name, type]) => columnToProto(name, type));

export function typeFromProto(type: proto.DataType = {}): DataType {
  if (type.decimal) return t.decimal(type.decimal.precision ?? 10, type.decimal.scale ?? 0);
  if (type.array) return t.array(typeFromProto(type.array.elementType));
  if (type.map) return t.map(typeFromProto(type.map.keyType), typeFromProto(type.map.valueType));
  if (type.struct) return t.struct(schemaFromProto(type.struct.fields ?? []));
  if (type.char || type.varChar) return t.string;
  const kinds = Object.keys(PROTOCOL_NAMES) as SimpleKind[];
  const kind = kinds.find((candidate) => type[PROTOCOL_NAMES[candidate]]);
  if (kind) return { kind };
  const [name = "unknown"] = Object.keys(type);
  return { kind: "other", name: name.replace(/[A-Z]/g, " $&").toUpperCase() };
}

export const schemaFromProto = (columns: readonly proto.DataType_StructField[]): Schema =>
  Object.fromEntries(columns.map((column) => [column.name ?? "", typeFromProto(column.dataType)]));
