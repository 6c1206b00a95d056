/** Functions in TypeScript that run on the executors, in the Node sidecar, whichever tier the session has. */

import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { serialize } from "node:v8";
import type { Vector } from "apache-arrow";
import { type DataType, type Schema, t } from "../catalogue/types.js";
import { once } from "../connect/once.js";
import { GbxError } from "../errors.js";
import { type Call, call, cast } from "../plan/expressions.js";
import type { Udf, UdfRequest } from "../udf/definition.js";
import { inlineSource } from "../udf/inline-source.js";
import { moduleSource } from "../udf/module-source.js";
import { holdsRaster, isRaster, type NewRaster, type Raster, type RasterType } from "../udf/raster.js";
import type { InputRow, InputValue, Value } from "../values/typing.js";
import { Column, type ColumnOf, columnNode, node, valueNode } from "./column.js";
import { GeneratorCall } from "./gbx.js";
import type { NodeOf } from "./node-of.js";
import type { IntegralType, Nullable, NumericType } from "./typing.js";

export interface UdfOptions<Values = undefined> {
  /** Data from outside the function, which it gets as its last parameter. It is copied as `structuredClone` does. */
  readonly values?: Values;
  /** For errors and plans. Default: the function's own name. */
  readonly name?: string;
  /** `false` stops Spark from moving or repeating calls. Default: `true`. */
  readonly deterministic?: boolean;
  /** The most calls of an async row function that one task has under way. Default: 16. */
  readonly concurrency?: number;
}

declare const exported: unique symbol;

/** A function that a module exports, from `udf.module`. */
export interface ModuleFunction<Fn = never> {
  readonly path: string;
  readonly exportName: string;
  readonly [exported]?: Fn;
}

type Types = readonly DataType[];
type Body<Fn> = Fn | ModuleFunction<Fn>;
type Later<V> = V | PromiseLike<V>;

/** A narrower number is widened. A string is a column's name. */
type Accepted<T extends DataType> = T extends RasterType
  ? typeof t.tile | typeof t.pathTile
  : T extends IntegralType
    ? IntegralType
    : T extends NumericType
      ? NumericType
      : Nullable<T>;
type Inputs<A extends Types> = {
  [I in keyof A]: ColumnOf<Accepted<A[I]>> | string | Exclude<Value<A[I]>, string | object>;
};

type Taken<T extends DataType> = T extends RasterType ? Raster | null : Value<T>;
type Given<T extends DataType> = T extends RasterType ? NewRaster | null : InputValue<T>;
type RasterNames<S extends Schema> = { [K in keyof S]: S[K] extends RasterType ? K : never }[keyof S];
type GivenRow<S extends Schema> = [RasterNames<S>] extends [never]
  ? InputRow<S>
  : InputRow<Omit<S, RasterNames<S>>> & Record<RasterNames<S>, NewRaster | null>;

type Values<A extends Types> = { [I in keyof A]: Taken<A[I]> };
type Groups<A extends Types> = { [I in keyof A]: Taken<A[I]>[] };
type Vectors<A extends Types> = { [I in keyof A]: Vector };

/** Call it with columns. `spark.udf.register` gives it a name in SQL. */
export interface ScalarUdf<A extends Types = Types, R extends DataType = DataType> {
  (...args: Inputs<A>): Column<R>;
  readonly [node]: NodeOf<"udf">;
}

/** Call it with columns, for `DataFrame.lateral`. `spark.udf.register` gives it a name in SQL. */
export interface TableUdf<A extends Types = Types, S extends Schema = Schema> {
  (...args: Inputs<A>): GeneratorCall<S>;
  readonly [node]: NodeOf<"udf">;
}

const KINDS = { row: "scalar", batch: "scalar", aggregate: "aggregate", table: "generator" } as const;

let defined = 0;

function define(
  form: UdfRequest["form"],
  types: Types,
  returns: DataType,
  body: Body<(...args: never[]) => unknown>,
  options: UdfOptions<unknown>,
): Udf {
  const { deterministic = true, concurrency = 16 } = options;
  const name = options.name ?? ((typeof body === "function" ? body.name : body.exportName) || "(anonymous)");
  if (!Number.isInteger(concurrency) || concurrency < 1)
    throw new GbxError(`UDF ${name}: concurrency must be a whole number from 1.`);
  if (form === "aggregate" && types.length === 0) throw new GbxError(`UDF ${name}: an aggregate needs an argument.`);
  if (hasMonths(returns)) {
    throw new GbxError(
      `UDF ${name}: Spark cannot take an interval of months from a UDF. Give a number, and use F.make_ym_interval.`,
    );
  }
  const rasterArguments = types.flatMap((type, index) => (isRaster(type) ? [index] : []));
  const needsGdal = rasterArguments.length > 0 || holdsRaster(returns) ? "raster" : undefined;
  if (form === "batch" && needsGdal) throw new GbxError(`UDF ${name}: udf.raster is for rows, so use udf() with it.`);
  const inline = typeof body === "function" ? inlineSource(body, name) : "";
  const values = options.values === undefined ? undefined : serialised(options.values, name);
  return {
    id: `udf_${name.replace(/\W/g, "").toLowerCase()}_${++defined}`,
    kind: KINDS[form],
    args: types.map((type, index) => ({ name: `_${index + 1}`, type })),
    yields: returns.kind === "struct" ? returns.fields : {},
    column: "col",
    deterministic,
    needsGdal,
    request: once(async (): Promise<UdfRequest> => {
      const code =
        typeof body === "function"
          ? ({ kind: "inline", text: inline, file: "udf" } as const)
          : await moduleSource(body.path, body.exportName);
      return { name, form, argumentCount: types.length, rasterArguments, returns, code, values, concurrency };
    }),
  };
}

function hasMonths(type: DataType): boolean {
  if (type.kind === "array") return hasMonths(type.element);
  if (type.kind === "map") return hasMonths(type.key) || hasMonths(type.value);
  if (type.kind === "struct") return Object.values(type.fields).some(hasMonths);
  return type.kind === "year_month_interval" || type.kind === "calendar_interval";
}

function serialised(values: unknown, name: string): string {
  try {
    return serialize(values).toString("base64");
  } catch (error) {
    throw new GbxError(`UDF ${name}: its values must be data, without functions. ${(error as Error).message}`);
  }
}

function callable<A extends Types, Result>(
  definition: Udf,
  wrap: (made: Call) => Result,
): ((...args: Inputs<A>) => Result) & { [node]: Udf } {
  const build = (...args: unknown[]): Result => {
    if (args.length !== definition.args.length) {
      throw new GbxError(`This UDF takes ${definition.args.length} arguments, but was given ${args.length}.`);
    }
    const nodes = args.map((arg) => (typeof arg === "string" ? columnNode(arg) : valueNode(arg as ColumnOf)));
    return wrap({
      ...call(definition.id, ...nodes.map((arg, index) => cast(arg, definition.args[index].type))),
      udf: definition,
    });
  };
  return Object.assign(build as (...args: Inputs<A>) => Result, { [node]: definition });
}

const toColumn = <R extends DataType>(made: Call): Column<R> => new Column(made);

/** A function of one row's values. It may be async. */
export function udf<const A extends Types, R extends DataType, V = undefined>(
  argumentTypes: A,
  resultType: R,
  body: Body<(...args: [...Values<A>, NoInfer<V>]) => Later<Given<NoInfer<R>>>>,
  options: UdfOptions<V> = {},
): ScalarUdf<A, R> {
  return callable(define("row", argumentTypes, resultType, body as Body<() => unknown>, options), toColumn<R>);
}

// Plain properties of the function would lose their comments in the declarations.
export namespace udf {
  /** A function of whole Arrow vectors, which gives a vector, an array or a typed array of the same length. */
  export const batch = <const A extends Types, R extends DataType, V = undefined>(
    argumentTypes: A,
    resultType: R,
    body: Body<(...args: [...Vectors<A>, NoInfer<V>]) => Later<Vector | ArrayLike<InputValue<NoInfer<R>>>>>,
    options: UdfOptions<V> = {},
  ): ScalarUdf<A, R> =>
    callable(define("batch", argumentTypes, resultType, body as Body<() => unknown>, options), toColumn<R>);

  /** A function of a group's values, given as one array for each argument. */
  export const aggregate = <const A extends Types, R extends DataType, V = undefined>(
    argumentTypes: A,
    resultType: R,
    body: Body<(...args: [...Groups<A>, NoInfer<V>]) => Later<Given<NoInfer<R>>>>,
    options: UdfOptions<V> = {},
  ): ScalarUdf<A, R> =>
    callable(define("aggregate", argumentTypes, resultType, body as Body<() => unknown>, options), toColumn<R>);

  /** A function that gives any number of rows for one row's values: an array, a generator or an async generator. */
  export const table = <const A extends Types, S extends Schema, V = undefined>(
    argumentTypes: A,
    columns: S,
    body: Body<
      (
        ...args: [...Values<A>, NoInfer<V>]
      ) => Later<Iterable<GivenRow<NoInfer<S>>> | AsyncIterable<GivenRow<NoInfer<S>>>>
    >,
    options: UdfOptions<V> = {},
  ): TableUdf<A, S> =>
    callable(
      define("table", argumentTypes, t.struct(columns), body as Body<() => unknown>, options),
      (made) => new GeneratorCall<S>(made),
    );

  /** Stands among a UDF's types for a tile that the function takes or gives as a `Raster`, with its bands as typed arrays. */
  export const raster: RasterType = Object.freeze({ ...t.tile, opened: true });

  /**
   * A function that a JavaScript or TypeScript module exports, to stand where a UDF takes its function. It is bundled with
   * its imports on first use. Give its type, as in `udf.module<typeof import("./f.js").f>(...)`, to have it checked.
   */
  export const module = <Fn = never>(module: string | URL, exportName = "default"): ModuleFunction<NoInfer<Fn>> => ({
    path: module instanceof URL || module.startsWith("file:") ? fileURLToPath(module) : resolve(module),
    exportName,
  });
}
