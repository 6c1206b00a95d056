/** Spark's data types as plain data. */

export type SimpleKind =
  | "void"
  | "boolean"
  | "tinyint"
  | "smallint"
  | "int"
  | "bigint"
  | "float"
  | "double"
  | "string"
  | "binary"
  | "date"
  | "timestamp"
  | "timestamp_ntz";

interface Nullability {
  readonly notNull?: boolean;
}

export interface SimpleType<K extends SimpleKind = SimpleKind> extends Nullability {
  readonly kind: K;
}

export interface DecimalType extends Nullability {
  readonly kind: "decimal";
  readonly precision: number;
  readonly scale: number;
}

export interface ArrayType<E extends DataType = DataType> extends Nullability {
  readonly kind: "array";
  readonly element: E;
}

export interface MapType<K extends DataType = DataType, V extends DataType = DataType> extends Nullability {
  readonly kind: "map";
  readonly key: K;
  readonly value: V;
}

export interface StructType<S extends Schema = Schema> extends Nullability {
  readonly kind: "struct";
  readonly fields: S;
}

/** A type that Spark reported and that has no constructor under `t`, such as an interval or a geometry. */
export interface OtherType extends Nullability {
  readonly kind: "other";
  readonly name: string;
}

export type DataType = SimpleType | DecimalType | ArrayType | MapType | StructType | OtherType;

/** Column names and their types. */
export interface Schema {
  readonly [column: string]: DataType;
}

export type NotNull<T extends DataType> = T & { readonly notNull: true };

const simple = <K extends SimpleKind>(kind: K): SimpleType<K> => Object.freeze({ kind });

/** Spark's data types, under their SQL names. Each admits NULL unless wrapped in `t.notNull`. */
export const t = Object.freeze({
  boolean: simple("boolean"),
  tinyint: simple("tinyint"),
  smallint: simple("smallint"),
  int: simple("int"),
  bigint: simple("bigint"),
  float: simple("float"),
  double: simple("double"),
  string: simple("string"),
  binary: simple("binary"),
  date: simple("date"),
  timestamp: simple("timestamp"),
  timestamp_ntz: simple("timestamp_ntz"),
  decimal: (precision: number, scale: number): DecimalType => ({ kind: "decimal", precision, scale }),
  array: <E extends DataType>(element: E): ArrayType<E> => ({ kind: "array", element }),
  map: <K extends DataType, V extends DataType>(key: K, value: V): MapType<K, V> => ({ kind: "map", key, value }),
  struct: <S extends Schema>(fields: S): StructType<S> => ({ kind: "struct", fields }),
  notNull: <T extends DataType>(type: T): NotNull<T> => ({ ...type, notNull: true }),
});

/** The type as Spark SQL spells it, for messages. */
export function typeName(type: DataType): string {
  switch (type.kind) {
    case "decimal":
      return `DECIMAL(${type.precision},${type.scale})`;
    case "array":
      return `ARRAY<${typeName(type.element)}>`;
    case "map":
      return `MAP<${typeName(type.key)}, ${typeName(type.value)}>`;
    case "struct": {
      const fields = Object.entries(type.fields).map(([name, field]) => `${name}: ${typeName(field)}`);
      return `STRUCT<${fields.join(", ")}>`;
    }
    case "other":
      return type.name;
    default:
      return type.kind.toUpperCase();
  }
}
