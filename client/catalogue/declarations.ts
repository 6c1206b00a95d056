/**
 * The kinds of thing that the catalogue declares. Everything here is plain data that both tiers can be sent. Each `doc`
 * is Markdown for the reference and for editors, which `npm run generate:reference` writes. The JAR gets none of them.
 */

import type { GdalBuild } from "./gdal.js";
import type { DataType, Schema } from "./types.js";

/** What an argument accepts. Narrower numbers are widened. */
export type ArgumentKind =
  | "geometry"
  | "wholeGeometry"
  | "geometries"
  | "struct"
  | "int"
  | "double"
  | "string"
  | "binary"
  | "crs"
  | "boolean"
  | "tile";

export interface Argument<Name extends string = string, K extends ArgumentKind = ArgumentKind> {
  readonly name: Name;
  readonly kind: K;
  readonly doc: string;
  /** Stands in when the argument is left out or NULL. */
  readonly default?: string | number | boolean | null;
  /** NULL reaches the kernel. For any other argument without a default, NULL in gives NULL out, or no rows. */
  readonly nullable?: boolean;
}

/** A list, because TypeScript cannot derive a function's parameters from the order of an object's keys. */
export type Arguments = readonly Argument[];

const ofKind =
  <K extends ArgumentKind>(kind: K) =>
  <Name extends string>(name: Name, doc: string): Argument<Name, K> => ({ name, kind, doc });

export const arg = {
  /** WKB, EWKB, WKT, EWKT or Spark's own GEOMETRY. */
  geometry: ofKind("geometry"),
  /** The same inputs, for a kernel that needs their types, Z, M and empties. */
  wholeGeometry: ofKind("wholeGeometry"),
  /** An array of them. */
  geometries: ofKind("geometries"),
  struct: ofKind("struct"),
  int: ofKind("int"),
  double: ofKind("double"),
  string: ofKind("string"),
  binary: ofKind("binary"),
  /** Text, or an integer code, which the kernel gets as text. */
  crs: ofKind("crs"),
  boolean: ofKind("boolean"),
  /** A tile in either form, or a raster file's bytes. One whose `raster` is NULL counts as NULL. */
  tile: ofKind("tile"),
};

export const optional = <A extends Argument>(
  argument: A,
  value: string | number | boolean,
): A & { default: string | number | boolean } => ({
  ...argument,
  default: value,
});

export const nullable = <A extends Argument>(argument: A): A & { nullable: true } => ({ ...argument, nullable: true });

/** May be left out, and is then NULL. */
export const omissible = <A extends Argument>(argument: A): A & { nullable: true; default: null } => ({
  ...nullable(argument),
  default: null,
});

interface Signature<A extends Arguments> {
  readonly doc: string;
  readonly needsGdal?: GdalBuild;
  /** Those with defaults come last. */
  readonly args: A;
}

export interface Scalar<A extends Arguments = Arguments, R extends DataType = DataType> extends Signature<A> {
  readonly kind: "scalar";
  readonly returns: R;
}

export interface Aggregate<A extends Arguments = Arguments, R extends DataType = DataType> extends Signature<A> {
  readonly kind: "aggregate";
  readonly returns: R;
}

export interface Generator<A extends Arguments = Arguments, S extends Schema = Schema> extends Signature<A> {
  readonly kind: "generator";
  readonly yields: S;
  /** The name of its one result column where SQL calls it in a select list. */
  readonly column: string;
}

export type FunctionDeclaration = Scalar | Aggregate | Generator;

export const scalar = <const A extends Arguments, R extends DataType>(
  entry: Omit<Scalar<A, R>, "kind">,
): Scalar<A, R> => ({
  kind: "scalar",
  ...entry,
});

export const aggregate = <const A extends Arguments, R extends DataType>(
  entry: Omit<Aggregate<A, R>, "kind">,
): Aggregate<A, R> => ({ kind: "aggregate", ...entry });

export const generator = <const A extends Arguments, S extends Schema>(
  entry: Omit<Generator<A, S>, "kind">,
): Generator<A, S> => ({ kind: "generator", ...entry });

/** A step of a job that turns a whole partition into another. Its settings travel as JSON. */
export interface Stage<Settings = unknown, S extends Schema = Schema> {
  readonly name: string;
  readonly yields: S;
  /** Never set: it carries the type. */
  readonly settings?: Settings;
}

export const stage =
  <Settings>() =>
  <S extends Schema>(name: string, yields: S): Stage<Settings, S> => ({ name, yields });

export interface Option {
  readonly kind: "boolean" | "int" | "string";
  readonly doc: string;
  readonly default?: string | number | boolean;
  readonly min?: number;
  /** Other names that it answers to. */
  readonly aliases?: readonly string[];
  /** The words it accepts, and the number that each stands for. The numbers are accepted too. */
  readonly choices?: Readonly<Record<string, number>>;
}

export type Options = Readonly<Record<string, Option>>;

export interface Format {
  readonly doc: string;
  /** Every spelling. Each works on both tiers, and one that does not end in `_gbx` is a data source of the JAR. */
  readonly names: readonly string[];
  /** No file of it can be read or written without GDAL. */
  readonly needsGdal?: GdalBuild;
  /** The options for reading and for writing, where the format does that. */
  readonly read?: Options;
  readonly write?: Options;
}
