import { type DataType, typeName } from "../../catalogue/types.js";

/** How Spark's Python worker feeds a function, by the numbers of its `PythonEvalType`. */
export const EvalType = {
  rows: 100,
  partitions: 207,
  arrowScalar: 250,
  arrowAggregate: 252,
  table: 300,
} as const;

/** The functions of `gbx_bridge.factories`. */
export type Factory =
  | "arrow_scalar"
  | "arrow_aggregate"
  | "row_scalar"
  | "converted_scalar"
  | "table_function"
  | "lateral"
  | "stage"
  | "probe";

/** A pickle that calls a function of a module with one string when it is loaded, so the client needs no Python. */
export function pickledCall(module: string, factory: Factory, argument: string): Uint8Array {
  const text = Buffer.from(argument);
  const length = Buffer.alloc(4);
  length.writeUInt32LE(text.length);
  // PROTO 2, GLOBAL, BINUNICODE; then TUPLE1, REDUCE, STOP.
  return Buffer.concat([
    Buffer.from(`\x80\x02c${module}\n${factory}\nX`, "latin1"),
    length,
    text,
    Buffer.from("\x85R.", "latin1"),
  ]);
}

const JSON_NAMES: Partial<Record<DataType["kind"], string>> = {
  tinyint: "byte",
  smallint: "short",
  int: "integer",
  bigint: "long",
};

const CRS_NAMES: Readonly<Record<string, string>> = { any: "SRID:ANY", 0: "SRID:0", 4326: "OGC:CRS84" };

/** A type in the JSON form that PySpark reads. */
export function pythonType(type: DataType): unknown {
  switch (type.kind) {
    case "geometry":
    case "geography": {
      const crs = CRS_NAMES[type.srid] ?? `EPSG:${type.srid}`;
      return type.kind === "geometry" ? `geometry(${crs})` : `geography(${crs}, SPHERICAL)`;
    }
    case "array":
      return { type: "array", elementType: pythonType(type.element), containsNull: true };
    case "map":
      return { type: "map", keyType: pythonType(type.key), valueType: pythonType(type.value), valueContainsNull: true };
    case "struct": {
      const fields = Object.entries(type.fields);
      return {
        type: "struct",
        fields: fields.map(([name, field]) => ({ name, type: pythonType(field), nullable: true, metadata: {} })),
      };
    }
    default:
      return JSON_NAMES[type.kind] ?? typeName(type).toLowerCase();
  }
}
