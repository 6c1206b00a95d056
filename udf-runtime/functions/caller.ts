import type { Argument, ArgumentKind, FunctionDeclaration } from "../../client/catalogue/declarations.js";
import { arityProblem, MAX_ARRAY_BYTES } from "../../client/catalogue/signatures.js";
import type { Schema } from "../../client/catalogue/types.js";
import { describe, numberOf, Struct, type Value } from "../columns/value.js";
import { readGeometry, WholeGeometry } from "../geometry/geometry.js";
import { GeometryList } from "../geometry/geometry-list.js";
import { Parts } from "../geometry/parts.js";
import { InputError, within } from "../input-error.js";
import { Tile } from "../raster/tile.js";
import type { ArgumentValues, FunctionBinding } from "./kernel.js";

type Fields = Record<string, unknown>;

/** Calls one function's kernel with Spark's values. */
export class Caller {
  readonly declaration: FunctionDeclaration;
  private readonly kernel: (input: unknown) => unknown;
  private readonly converters: readonly ((value: Value) => unknown)[];
  /** The names of the arguments that are tiles. */
  private readonly tiles: readonly string[];

  constructor({ declaration, kernel }: FunctionBinding) {
    this.declaration = declaration;
    this.kernel = kernel as (input: unknown) => unknown;
    this.converters = declaration.args.map((arg) => converter(arg.kind));
    this.tiles = declaration.args.filter(({ kind }) => kind === "tile").map(({ name }) => name);
  }

  get yields(): Schema {
    return this.declaration.kind === "generator" ? this.declaration.yields : {};
  }

  /** The result of a scalar, or of the twin of an aggregate or a generator. */
  value(values: readonly Value[]): unknown {
    if (this.declaration.kind === "aggregate")
      return this.kernel(this.group(values[0] as Struct[] | null, values[1] as Struct));
    const args = this.bind(values);
    if (!args) return null;
    if (this.declaration.kind === "generator") return heldWhole(this.generated(args));
    try {
      return this.kernel(args);
    } finally {
      this.close(args);
    }
  }

  /** A generator's rows. */
  rows(values: readonly Value[]): Iterable<Fields> {
    const args = this.bind(values);
    return args ? this.generated(args) : [];
  }

  private generated(args: Fields): Iterable<Fields> {
    return this.tiles.length > 0 ? this.closing(args) : (this.kernel(args) as Iterable<Fields>);
  }

  private *closing(args: Fields): Generator<Fields> {
    try {
      yield* this.kernel(args) as Iterable<Fields>;
    } finally {
      this.close(args);
    }
  }

  private close(args: Fields): void {
    for (const name of this.tiles) (args[name] as Disposable | null)?.[Symbol.dispose]();
  }

  private *group(rows: readonly Struct[] | null, constants: Struct | undefined): Generator<Fields> {
    const { args: declared } = this.declaration;
    const values: Value[] = declared.map(({ name }) => constants?.get(name) ?? null);
    const places = rows?.[0]?.names.map((name) => declared.findIndex((arg) => arg.name === name)) ?? [];
    for (const row of rows ?? []) {
      for (let i = 0; i < places.length; i++) values[places[i]] = row.values[i];
      const args = this.bind(values);
      if (args) yield args;
    }
  }

  /** Undefined where a NULL means that there is no call. */
  private bind(values: readonly Value[]): Fields | undefined {
    const declared = this.declaration.args;
    if (values.length !== declared.length) {
      const problem = arityProblem(this.declaration, values.length);
      if (problem) throw new InputError(problem);
    }
    if (declared.some((arg, i) => values[i] === null && !mayBeNull(arg))) return undefined;
    const args: Fields = {};
    for (let i = 0; i < declared.length; i++) {
      const { name, default: fallback = null } = declared[i];
      const value = values[i] ?? null;
      try {
        args[name] = value === null ? fallback : this.converters[i](value);
      } catch (error) {
        throw within(`argument ${name}`, error);
      }
      if (args[name] === null && !mayBeNull(declared[i])) return undefined;
    }
    return args;
  }
}

const mayBeNull = (arg: Argument): boolean => arg.nullable === true || arg.default !== undefined;

function* heldWhole(rows: Iterable<Fields>): Generator<Fields> {
  let bytes = 0;
  for (const row of rows) {
    for (const name in row) {
      const value = row[name];
      bytes += value instanceof Uint8Array || typeof value === "string" ? value.length : 8;
    }
    checkHeldBytes(bytes);
    yield row;
  }
}

/** In SQL one row's output is held whole, as an array. */
export function checkHeldBytes(bytes: number): void {
  if (bytes <= MAX_ARRAY_BYTES) return;
  throw new InputError(
    `one row's output passes ${MAX_ARRAY_BYTES >> 20} MiB, the limit in SQL. DataFrame.lateral streams it instead.`,
  );
}

/** Turns a value that is not NULL into what a kernel takes for an argument of this kind. */
function converter(kind: ArgumentKind): (value: Value) => ArgumentValues[ArgumentKind] | null {
  switch (kind) {
    case "geometry": {
      const parts = new Parts();
      return (value) => readGeometry(value, parts);
    }
    case "wholeGeometry": {
      const whole = new WholeGeometry();
      return (value) => whole.read(value);
    }
    case "geometries":
      return (value) => (Array.isArray(value) ? new GeometryList(value) : refuse("an ARRAY of geometries", value));
    case "int":
      return (value) => (typeof value === "bigint" ? Number(value) : refuse("an integer", value));
    case "double":
      return (value) => numberOf(value) ?? refuse("a number", value);
    case "string":
      return (value) => (typeof value === "string" ? value : refuse("text", value));
    case "binary":
      return (value) => (value instanceof Uint8Array ? value : refuse("BINARY", value));
    case "crs":
      return (value) =>
        typeof value === "string" || typeof value === "bigint" ? String(value) : refuse("an integer or text", value);
    case "boolean":
      return (value) => (typeof value === "boolean" ? value : refuse("a BOOLEAN", value));
    case "tile":
      return Tile.from;
    case "struct":
      return (value) => (value instanceof Struct ? value : refuse("a STRUCT", value));
  }
}

function refuse(expected: string, value: Value): never {
  throw new InputError(`expected ${expected}, not ${describe(value)}.`);
}
