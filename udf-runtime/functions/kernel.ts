/** Ties catalogue entries to their kernels. NULLs, defaults, batches and the context of errors are the caller's concern. */

import type {
  Aggregate,
  Argument,
  Arguments,
  FunctionDeclaration,
  Generator,
  Scalar,
} from "../../client/catalogue/declarations.js";
import type { ArrayType, DataType, MapType, Schema, SimpleType, StructType } from "../../client/catalogue/types.js";
import type { Struct } from "../columns/value.js";
import type { WholeGeometry } from "../geometry/geometry.js";
import type { GeometryList } from "../geometry/geometry-list.js";
import type { Parts } from "../geometry/parts.js";
import type { Tile } from "../raster/tile.js";

/** A geometry is reused for the next row, and a tile is closed after the call. The rest may be kept. */
export interface ArgumentValues {
  geometry: Parts;
  wholeGeometry: WholeGeometry;
  geometries: GeometryList;
  struct: Struct;
  int: number;
  double: number;
  string: string;
  binary: Uint8Array;
  crs: string;
  boolean: boolean;
  tile: Tile;
}

type Given<A extends Argument> = ArgumentValues[A["kind"]] | (A extends { nullable: true } ? null : never);

export type Args<A extends Arguments = Arguments> = { readonly [P in A[number] as P["name"]]: Given<P> };

interface ResultValues {
  boolean: boolean;
  int: number;
  bigint: bigint;
  double: number;
  string: string;
  binary: Uint8Array;
}

/** The host copies a result before it asks for the next, so a kernel may reuse its buffers. */
type Result<T extends DataType> =
  T extends SimpleType<infer K extends keyof ResultValues>
    ? ResultValues[K]
    : T extends ArrayType<infer E>
      ? Iterable<Result<E> | null>
      : T extends MapType<infer K, infer V>
        ? ReadonlyMap<Result<K>, Result<V> | null>
        : T extends StructType<infer S>
          ? ResultRow<S>
          : never;

type ResultRow<S extends Schema> = { readonly [K in keyof S]: Result<S[K]> | null };

export interface FunctionBinding {
  readonly declaration: FunctionDeclaration;
  readonly kernel: (input: never) => unknown;
}

export function implement<A extends Arguments, R extends DataType>(
  declaration: Scalar<A, R>,
  kernel: (args: Args<A>) => Result<R> | null,
): FunctionBinding;
export function implement<A extends Arguments, R extends DataType>(
  declaration: Aggregate<A, R>,
  kernel: (rows: Iterable<Args<A>>) => Result<R> | null,
): FunctionBinding;
export function implement<A extends Arguments, S extends Schema>(
  declaration: Generator<A, S>,
  kernel: (args: Args<A>) => Iterable<ResultRow<S>>,
): FunctionBinding;
export function implement(declaration: FunctionDeclaration, kernel: (input: never) => unknown): FunctionBinding {
  return { declaration, kernel };
}
