/** The types of the commonly used functions, which Spark does not publish. The tests compare each with the server's. */

import { type DataType, t } from "../../client/catalogue/types.js";

/** What a parameter accepts, in TypeScript. Spark reads a date or a time from text too. */
export const ACCEPTS = {
  any: "",
  number: "NumericType",
  amount: "NumericType | IntervalType",
  whole: "IntegralType",
  text: "StringType",
  bytes: 'SimpleType<"string" | "binary">',
  boolean: "BooleanType",
  time: "TemporalType | StringType",
  array: "ArrayType",
  map: "MapType",
  collection: "ArrayType | MapType",
  sequence: "ArrayType | StringType",
  fractions: "NumericType | ArrayType",
} as const;

export type Accepted = keyof typeof ACCEPTS;

export interface Signature {
  /** By position. A parameter past the end accepts anything. */
  readonly takes: readonly Accepted[];
  /** A type, or TypeScript in which $1, $2 and $3 are the arguments' types and $* those of a variadic parameter. */
  readonly gives: DataType | string;
  readonly aggregate: boolean;
}

const { notNull } = t;
const SAME = "Nullable<$1>";

type Entry = readonly [takes: readonly Accepted[], gives: DataType | string, names: string];

const SCALARS: readonly Entry[] = [
  // Mathematics
  [
    ["number"],
    t.double,
    "acos acosh asin asinh atan atanh cbrt cos cosh cot csc degrees exp expm1 ln log10 log1p log2",
  ],
  [["number"], t.double, "radians rint sec sign signum sin sinh sqrt tan tanh"],
  [["number", "number"], t.double, "atan2 hypot pow power"],
  [[], notNull(t.double), "e pi"],
  [["whole"], notNull(t.double), "rand randn random"],
  [["amount"], SAME, "abs negative negate positive"],
  [["number", "whole"], SAME, "round bround"],
  [["number", "whole"], "Rounded<$1, $2>", "ceil ceiling floor"],
  [["number", "number"], "Wider<$1, $2>", "pmod mod try_mod"],
  [["amount", "amount"], "Wider<$1, $2>", "try_multiply"],
  [["amount", "amount"], "Quotient<$1, $2>", "try_divide"],
  [["any", "any"], "Shifted<$1, $2>", "try_add try_subtract"],
  [["whole"], t.bigint, "factorial"],
  [["whole"], t.int, "bit_count"],
  [["whole"], SAME, "bitwise_not"],
  [["whole", "whole"], 'Wider<$1, SimpleType<"int">>', "shiftleft shiftright shiftrightunsigned"],
  [["number"], notNull(t.boolean), "isnan"],

  // Text
  [["text"], t.string, "upper lower ucase lcase initcap soundex url_encode url_decode"],
  [["text", "text"], t.string, "trim ltrim rtrim btrim regexp_substr get_json_object"],
  [["text", "text", "text"], t.string, "replace translate parse_url"],
  [["text", "text", "text", "whole"], t.string, "regexp_replace"],
  [["text", "text", "whole"], t.string, "regexp_extract split_part substring_index"],
  [["text", "text", "whole"], t.array(notNull(t.string)), "split"],
  [["text", "text", "whole"], t.array(t.string), "regexp_extract_all"],
  [["text", "whole"], t.string, "repeat"],
  [["bytes", "whole", "whole"], SAME, "substring substr"],
  [["text", "whole"], t.string, "left right"],
  [["text", "whole", "text"], t.string, "lpad rpad"],
  [["text", "any"], t.string, "concat_ws format_string printf"],
  [["any"], "Joined<$*>", "concat"],
  [["sequence"], SAME, "reverse"],
  [["bytes"], t.int, "length char_length character_length octet_length bit_length"],
  [["text"], t.int, "ascii"],
  [["text", "text"], t.int, "instr locate position levenshtein regexp_count find_in_set"],
  [["bytes", "bytes"], t.boolean, "contains startswith endswith"],
  [["text", "text"], t.boolean, "like ilike rlike regexp regexp_like"],
  [["number", "whole"], t.string, "format_number"],
  [["whole"], t.string, "bin char chr"],
  [["any"], t.string, "hex"],
  [["bytes"], t.string, "base64 md5 sha sha1"],
  [["bytes", "whole"], t.string, "sha2"],
  [["bytes"], t.bigint, "crc32"],
  [["text"], t.binary, "unbase64 unhex"],
  [["text", "text"], t.binary, "encode"],
  [["bytes", "text"], t.string, "decode"],
  [["any"], t.string, "to_json to_csv"],
  [["any"], notNull(t.int), "hash"],
  [["any"], notNull(t.bigint), "xxhash64"],
  [["any"], notNull(t.string), "typeof"],
  [["whole"], notNull(t.string), "uuid"],

  // Dates and times
  [["time"], t.int, "year quarter month day dayofmonth dayofweek dayofyear weekday weekofyear"],
  [["any"], t.int, "hour minute second"],
  [["time"], t.string, "dayname monthname"],
  [["time"], t.date, "last_day"],
  [["time", "whole"], t.date, "date_add dateadd date_sub add_months"],
  [["time", "text"], t.date, "to_date try_to_date trunc next_day"],
  [["time", "time"], t.int, "datediff date_diff"],
  [["time", "time", "boolean"], t.double, "months_between"],
  [["any", "text"], t.string, "date_format"],
  [["text", "time"], t.timestamp, "date_trunc"],
  [["any", "text"], t.timestamp, "to_timestamp try_to_timestamp"],
  [["time", "text"], t.timestamp_ntz, "to_timestamp_ntz"],
  [["time", "text"], t.timestamp, "from_utc_timestamp to_utc_timestamp"],
  [["time", "text"], t.bigint, "unix_timestamp to_unix_timestamp"],
  [["time"], t.bigint, "unix_seconds unix_millis unix_micros"],
  [["number", "text"], t.string, "from_unixtime"],
  [["number"], t.timestamp, "timestamp_seconds"],
  [["whole"], t.timestamp, "timestamp_millis timestamp_micros"],
  [["text", "time", "time"], t.bigint, "timestamp_diff"],
  [["whole", "whole", "whole"], t.date, "make_date"],
  [["whole", "whole", "whole", "whole", "whole", "number", "text"], t.timestamp, "make_timestamp"],
  [[], notNull(t.date), "current_date curdate"],
  [[], notNull(t.timestamp), "current_timestamp now"],

  // Arrays and maps
  [["any"], "NotNull<ArrayType<CommonOf<$*>>>", "array"],
  [["collection"], t.int, "size cardinality"],
  [["array"], t.int, "array_size"],
  [["array", "any"], t.boolean, "array_contains"],
  [["array", "array"], t.boolean, "arrays_overlap"],
  [["array", "any"], t.bigint, "array_position"],
  [["array", "text", "text"], t.string, "array_join"],
  [["array"], SAME, "array_distinct array_compact shuffle"],
  [["array", "boolean"], SAME, "sort_array"],
  [["array", "whole", "whole"], SAME, "slice"],
  [["array", "array"], "Common<$1, $2>", "array_union array_intersect array_except"],
  [["array", "any"], "ArrayType<Common<ElementOf<$1>, $2>>", "array_append array_prepend array_remove"],
  [["any", "whole"], "ArrayType<$1>", "array_repeat"],
  [["any", "any"], "ArrayType<Common<$1, $2>>", "sequence"],
  [["array"], "ItemOf<$1>", "array_min array_max flatten"],
  [["array", "whole"], "ItemOf<$1>", "get"],
  [["collection", "any"], "ItemOf<$1>", "element_at try_element_at"],
  [["collection"], "ElementOf<$1>", "explode"],
  [["collection"], "Nullable<ElementOf<$1>>", "explode_outer"],
  [["map"], "ArrayType<KeyOf<$1>>", "map_keys"],
  [["map"], "ArrayType<MappedOf<$1>>", "map_values"],
  [["map"], "Entries<$1>", "map_entries"],
  [["map"], "CommonOf<$*>", "map_concat"],
  [["map", "any"], t.boolean, "map_contains_key"],
  [["array", "array"], "MapType<ItemOf<$1>, ElementOf<$2>>", "map_from_arrays"],

  // Conditions
  [["any"], "Coalesced<$*>", "coalesce"],
  [["any", "any"], "Coalesced<[$1, $2]>", "ifnull nvl"],
  [["any", "any", "any"], "Common<$2, $3>", "nvl2"],
  [["boolean", "any", "any"], "Common<$2, $3>", "if"],
  [["any"], "CommonOf<$*>", "greatest least"],
  [["any", "any"], SAME, "nullif"],
  [["any"], notNull(t.boolean), "isnull isnotnull"],
  [["any", "any"], notNull(t.boolean), "equal_null"],
  [["boolean"], t.boolean, "not"],

  // Windows and partitions
  [[], notNull(t.int), "row_number rank dense_rank spark_partition_id"],
  [["whole"], notNull(t.int), "ntile"],
  [[], notNull(t.double), "percent_rank cume_dist"],
  [["any", "whole"], SAME, "lag lead nth_value"],
  [[], notNull(t.bigint), "monotonically_increasing_id"],
];

const AGGREGATES: readonly Entry[] = [
  [["amount"], "Total<$1>", "sum sum_distinct try_sum"],
  [["amount"], "Mean<$1>", "avg mean try_avg"],
  [["any"], SAME, "min max"],
  [["any", "boolean"], SAME, "first last first_value last_value any_value mode"],
  [["any", "any", "whole"], "[$3] extends [never] ? Nullable<$1> : ArrayType<Nullable<$1>>", "min_by max_by"],
  [["any"], "Collected<$1>", "collect_list collect_set array_agg"],
  [["any", "any"], notNull(t.bigint), "count_distinct countDistinct"],
  [["any", "number"], notNull(t.bigint), "approx_count_distinct"],
  [["boolean"], notNull(t.bigint), "count_if"],
  [["boolean"], t.boolean, "bool_and bool_or every some any"],
  [["whole"], SAME, "bit_and bit_or bit_xor"],
  [
    ["number"],
    t.double,
    "stddev std stddev_pop stddev_samp variance var_pop var_samp skewness kurtosis median product",
  ],
  [["number", "number"], t.double, "corr covar_pop covar_samp regr_slope regr_intercept regr_r2"],
  [["number", "fractions", "whole"], 'Percentiles<SimpleType<"double">, $2>', "percentile"],
  [["any", "fractions", "whole"], "Percentiles<Nullable<$1>, $2>", "percentile_approx approx_percentile"],
  [["text", "text"], t.string, "listagg string_agg"],
];

const signatures = (entries: readonly Entry[], aggregate: boolean) =>
  entries.flatMap(([takes, gives, names]) =>
    names.split(" ").map((name) => [name, { takes, gives, aggregate }] as const),
  );

export const SIGNATURES: ReadonlyMap<string, Signature> = new Map([
  ...signatures(SCALARS, false),
  ...signatures(AGGREGATES, true),
]);
