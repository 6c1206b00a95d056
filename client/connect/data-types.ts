/** Data types to and from their protocol form. */

import type { Field } from "../catalogue/stages.js";
import {
  DAY_TIME_UNITS,
  type DataType,
  orderedSchema,
  type Schema,
  type SimpleKind,
  t,
  typeName,
  YEAR_MONTH_UNITS,
} from "../catalogue/types.js";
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
  calendar_interval: "calendarInterval",
  variant: "variant",
} as const satisfies Record<SimpleKind, keyof proto.DataType>;

const ANY_SRID = -1;

/** Everything is declared nullable to the server: `t.notNull` only narrows TypeScript's types. */
export function typeToProto(type: DataType): proto.DataType {
  switch (type.kind) {
    case "decimal":
      return { decimal: { precision: type.precision, scale: type.scale } };
    case "time":
      return { time: { precision: type.precision } };
    case "year_month_interval":
      return {
        yearMonthInterval: {
          startField: YEAR_MONTH_UNITS.indexOf(type.from),
          endField: YEAR_MONTH_UNITS.indexOf(type.to),
        },
      };
    case "day_time_interval":
      return {
        dayTimeInterval: { startField: DAY_TIME_UNITS.indexOf(type.from), endField: DAY_TIME_UNITS.indexOf(type.to) },
      };
    case "geometry":
    case "geography":
      return { [type.kind]: { srid: type.srid === "any" ? ANY_SRID : type.srid } };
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
  if (type.time) return t.time(type.time.precision);
  if (type.yearMonthInterval) {
    const { startField = 0, endField = 1 } = type.yearMonthInterval;
    return t.interval(YEAR_MONTH_UNITS[startField], YEAR_MONTH_UNITS[endField]);
  }
  if (type.dayTimeInterval) {
    const { startField = 0, endField = 3 } = type.dayTimeInterval;
    return t.interval(DAY_TIME_UNITS[startField], DAY_TIME_UNITS[endField]);
  }
  for (const kind of ["geometry", "geography"] as const) {
    const srid = type[kind]?.srid ?? 0;
    if (type[kind]) return { kind, srid: srid === ANY_SRID ? "any" : srid };
  }
  const kinds = Object.keys(PROTOCOL_NAMES) as SimpleKind[];
  const kind = kinds.find((candidate) => type[PROTOCOL_NAMES[candidate]]);
  return kind ? { kind } : { kind: "other", name: otherName(type) };
}

function otherName(type: proto.DataType): string {
  if (type.timestampNtzNanos) return `TIMESTAMP_NTZ(${type.timestampNtzNanos.precision ?? 9})`;
  if (type.timestampLtzNanos) return `TIMESTAMP_LTZ(${type.timestampLtzNanos.precision ?? 9})`;
  if (type.udt?.sqlType) return typeName(typeFromProto(type.udt.sqlType));
  return type.unparsed?.dataTypeString ?? (Object.keys(type)[0] ?? "unknown").toUpperCase();
}

/** In order, and with any repeated names. */
export const fieldsFromProto = (columns: readonly proto.DataType_StructField[]): Field[] =>
  columns.map(({ name = "", dataType }) => ({ name, type: typeFromProto(dataType) }));

export const schemaFromProto = (columns: readonly proto.DataType_StructField[]): Schema =>
  orderedSchema(fieldsFromProto(columns).map(({ name, type }) => [name, type]));
