/** Result types that depend on the arguments. The compiler holds each case to its type here, and a Spark test does too. */

import type { DataType } from "../../client/catalogue/types.js";
import { type ColumnOf, columnsOf, type TypeOf } from "../../client/dataframe/column.js";
import { F, t, Window } from "../../client/index.js";
import { typed } from "../../client/values/literal.js";

const { notNull, array, map } = t;

/** Precision and scale are not in TypeScript's types, and are not compared. */
const decimal = t.decimal(9, 2);

export const SAMPLE_SCHEMA = {
  tiny: t.tinyint,
  int: t.int,
  long: t.bigint,
  float: t.float,
  double: t.double,
  decimal,
  text: t.string,
  bytes: t.binary,
  flag: t.boolean,
  date: t.date,
  instant: t.timestamp,
  span: t.interval("day", "second"),
  ints: array(t.int),
  longs: array(t.bigint),
  grid: array(array(t.int)),
  map: map(t.string, t.double),
  point: t.struct({ x: t.int, y: t.string }),
};

const c = columnsOf<typeof SAMPLE_SCHEMA>();

type Agrees<A, B> = [A, B] extends [B, A] ? unknown : { declared: A };

export type Case = readonly [column: ColumnOf, type: DataType];

const gives = <C extends ColumnOf, T extends DataType>(column: C, type: T & Agrees<TypeOf<C>, T>): Case => [
  column,
  type,
];

/** Cases for each of several functions that share a signature. */
const each = <N extends keyof typeof F>(names: readonly N[], cases: (f: (typeof F)[NoInfer<N>]) => Case[]) =>
  Object.fromEntries(names.map((name) => [name, cases(F[name])]));

export const SCALARS: Record<string, Case[]> = {
  operators: [
    gives(c.tiny.plus(c.tiny), t.tinyint),
    gives(c.tiny.plus(1), t.int),
    gives(c.int.minus(1n), t.bigint),
    gives(c.long.multiply(2), t.bigint),
    gives(c.long.multiply(0.5), t.double),
    gives(c.long.mod(c.int), t.bigint),
    gives(c.float.plus(c.float), t.float),
    gives(c.float.plus(c.int), t.double),
    gives(c.decimal.plus(1), decimal),
    gives(c.int.plus(typed(decimal, "1.50")), decimal),
    gives(c.decimal.plus(1.5), t.double),
    gives(c.decimal.plus(c.float), t.double),
    gives(c.long.divide(2n), t.double),
    gives(c.float.divide(c.float), t.double),
    gives(c.int.divide(c.decimal), decimal),
    gives(c.decimal.divide(c.double), t.double),
    gives(c.decimal.negate(), decimal),
    gives(c.int.bitwiseAND(c.long), t.bigint),
    gives(c.date.plus(1), t.date),
    gives(c.instant.minus(c.span), t.timestamp),
    gives(c.int.eqNullSafe(null), notNull(t.boolean)),
    gives(c.int.isNull(), notNull(t.boolean)),
    gives(c.double.isNaN(), notNull(t.boolean)),
    gives(c.ints.getItem(0), t.int),
    gives(c.map.getItem("a"), t.double),
    gives(c.point.withField("x", c.long), t.struct({ x: t.bigint, y: t.string })),
    gives(c.point.dropFields("x"), t.struct({ y: t.string })),
    gives(c.text.try_cast(t.int), t.int),
  ],
  lit: [
    gives(F.lit(-1), notNull(t.int)),
    gives(F.lit(typed(t.date, new Date(0))), t.date),
    gives(F.lit(1.5), notNull(t.double)),
    gives(F.lit(["a"]), notNull(array(notNull(t.string)))),
  ],
  when: [
    gives(F.when(c.flag, "a"), t.string),
    gives(F.when(c.flag, 1).when(c.flag, 2n).otherwise(0), notNull(t.bigint)),
    gives(F.when(c.flag, null).otherwise(c.double), t.double),
  ],
  log: [gives(F.log(c.int), t.double), gives(F.log(2, c.decimal), t.double)],
  convert_timezone: [gives(F.convert_timezone(null, F.lit("UTC"), c.instant), t.timestamp_ntz)],
  struct: [gives(F.struct({ n: c.int }), notNull(t.struct({ n: t.int })))],
  from_json: [gives(F.from_json(c.text, array(notNull(t.int))), array(t.int))],
  ...each(["from_csv", "from_xml"], (f) => [gives(f(c.text, { n: t.int }), t.struct({ n: t.int }))]),
  ...each(["abs", "negative", "negate", "positive"], (f) => [
    gives(f(c.tiny), t.tinyint),
    gives(f(c.decimal), decimal),
  ]),
  ...each(["round", "bround"], (f) => [gives(f(c.long, -1), t.bigint), gives(f(c.float), t.float)]),
  ...each(["ceil", "ceiling", "floor"], (f) => [
    gives(f(c.double), t.bigint),
    gives(f(c.int), t.bigint),
    gives(f(c.decimal), decimal),
    gives(f(c.double, 1), decimal),
  ]),
  ...each(["pmod", "try_mod"], (f) => [gives(f(c.int, c.long), t.bigint)]),
  try_multiply: [gives(F.try_multiply(c.int, c.long), t.bigint)],
  mod: [gives(F.mod(c.int, 0.5), t.double)],
  try_divide: [gives(F.try_divide(c.int, 2), t.double), gives(F.try_divide(c.decimal, 2), decimal)],
  ...each(["try_add", "try_subtract"], (f) => [gives(f(c.int, c.long), t.bigint), gives(f(c.date, 1), t.date)]),
  bitwise_not: [gives(F.bitwise_not(c.tiny), t.tinyint)],
  ...each(["shiftleft", "shiftright", "shiftrightunsigned"], (f) => [
    gives(f(c.tiny, 1), t.int),
    gives(f(c.long, 1), t.bigint),
  ]),
  ...each(["substring", "substr"], (f) => [gives(f(c.text, 1, 2), t.string), gives(f(c.bytes, 1, 2), t.binary)]),
  concat: [
    gives(F.concat(c.text, c.int), t.string),
    gives(F.concat(c.bytes, c.bytes), t.binary),
    gives(F.concat(c.ints, c.ints), array(t.int)),
  ],
  reverse: [gives(F.reverse(c.text), t.string), gives(F.reverse(c.ints), array(t.int))],
  array: [gives(F.array(c.int, c.long), notNull(array(t.bigint)))],
  ...each(["array_distinct", "array_compact", "shuffle", "sort_array"], (f) => [gives(f(c.ints), array(t.int))]),
  slice: [gives(F.slice(c.ints, 1, 2), array(t.int))],
  ...each(["array_union", "array_intersect", "array_except"], (f) => [gives(f(c.ints, c.ints), array(t.int))]),
  ...each(["array_append", "array_prepend", "array_remove"], (f) => [gives(f(c.ints, 1n), array(t.bigint))]),
  array_repeat: [gives(F.array_repeat(c.text, 2), array(t.string))],
  sequence: [gives(F.sequence(1, c.long), array(t.bigint)), gives(F.sequence(c.date, c.date), array(t.date))],
  ...each(["array_min", "array_max"], (f) => [gives(f(c.longs), t.bigint)]),
  flatten: [gives(F.flatten(c.grid), array(t.int))],
  get: [gives(F.get(c.longs, 0), t.bigint)],
  element_at: [gives(F.element_at(c.longs, 1), t.bigint), gives(F.element_at(c.map, "a"), t.double)],
  try_element_at: [gives(F.try_element_at(c.map, c.text), t.double)],
  ...each(["explode", "explode_outer"], (f) => [gives(f(c.longs), t.bigint)]),
  map_keys: [gives(F.map_keys(c.map), array(notNull(t.string)))],
  map_values: [gives(F.map_values(c.map), array(t.double))],
  map_entries: [gives(F.map_entries(c.map), array(notNull(t.struct({ key: notNull(t.string), value: t.double }))))],
  map_concat: [gives(F.map_concat(c.map, c.map), map(t.string, t.double))],
  map_from_arrays: [gives(F.map_from_arrays(c.ints, c.longs), map(t.int, t.bigint))],
  coalesce: [gives(F.coalesce(c.int, c.long), t.bigint), gives(F.coalesce(c.int, 0), notNull(t.int))],
  ...each(["ifnull", "nvl"], (f) => [gives(f(c.int, 0.5), notNull(t.double))]),
  nvl2: [gives(F.nvl2(c.text, c.int, c.long), t.bigint)],
  if: [gives(F.if(c.flag, c.int, c.decimal), decimal)],
  ...each(["greatest", "least"], (f) => [gives(f(c.int, c.long, 3), t.bigint)]),
  nullif: [gives(F.nullif(c.int, c.long), t.int)],
  transform: [
    gives(
      F.transform(c.ints, (x, index) => x.divide(index)),
      array(t.double),
    ),
  ],
  filter: [
    gives(
      F.filter(c.ints, (x) => x.gt(0)),
      array(t.int),
    ),
  ],
  ...each(["exists", "forall"], (f) => [
    gives(
      f(c.ints, (x) => x.gt(0)),
      t.boolean,
    ),
  ]),
  aggregate: [
    gives(
      F.aggregate(c.ints, 0n, (sum, x) => sum.plus(x)),
      t.bigint,
    ),
  ],
  reduce: [
    gives(
      F.reduce(
        c.ints,
        0,
        (sum, x) => sum.plus(x),
        (sum) => sum.gt(0),
      ),
      t.boolean,
    ),
  ],
  zip_with: [
    gives(
      F.zip_with(c.ints, c.longs, (a, b) => a.plus(b)),
      array(t.bigint),
    ),
  ],
  array_sort: [
    gives(
      F.array_sort(c.ints, (a, b) => b.minus(a)),
      array(t.int),
    ),
  ],
  map_filter: [
    gives(
      F.map_filter(c.map, (key) => key.eq("a")),
      map(t.string, t.double),
    ),
  ],
  transform_keys: [
    gives(
      F.transform_keys(c.map, (key) => F.length(key)),
      map(t.int, t.double),
    ),
  ],
  transform_values: [
    gives(
      F.transform_values(c.map, (_, value) => value.gt(0)),
      map(t.string, t.boolean),
    ),
  ],
  map_zip_with: [
    gives(
      F.map_zip_with(c.map, c.map, (_, a, b) => a.gt(b)),
      map(t.string, t.boolean),
    ),
  ],
  ...each(["lag", "lead"], (f) => [gives(f(c.text, 1).over(Window.orderBy(c.int)), t.string)]),
  nth_value: [gives(F.nth_value(c.date, 2).over(Window.orderBy(c.int)), t.date)],
};

export const AGGREGATES: Record<string, Case[]> = {
  count: [gives(F.count(c.text), notNull(t.bigint))],
  ...each(["sum", "sum_distinct", "try_sum"], (f) => [
    gives(f(c.tiny), t.bigint),
    gives(f(c.float), t.double),
    gives(f(c.decimal), decimal),
  ]),
  ...each(["avg", "mean", "try_avg"], (f) => [gives(f(c.long), t.double), gives(f(c.decimal), decimal)]),
  ...each(["min", "max"], (f) => [gives(f(c.date), t.date)]),
  ...each(["first", "last", "first_value", "last_value", "any_value", "mode"], (f) => [gives(f(c.text), t.string)]),
  ...each(["min_by", "max_by"], (f) => [
    gives(f(c.text, c.int), t.string),
    gives(f(c.text, c.int, 2), array(t.string)),
  ]),
  ...each(["collect_list", "collect_set", "array_agg"], (f) => [gives(f(c.int), notNull(array(notNull(t.int))))]),
  ...each(["bit_and", "bit_or", "bit_xor"], (f) => [gives(f(c.tiny), t.tinyint)]),
  percentile: [gives(F.percentile(c.int, 0.5), t.double), gives(F.percentile(c.int, [0.1, 0.9]), array(t.double))],
  ...each(["percentile_approx", "approx_percentile"], (f) => [
    gives(f(c.int, 0.5), t.int),
    gives(f(c.long, [0.1, 0.9]), array(t.bigint)),
  ]),
};
