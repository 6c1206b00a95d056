import { connect, F, t, Window } from "gbx-connect";
import { expectTypeOf } from "vitest";

await using spark = await connect();

const roads = spark.table("roads").as({
  name: t.string,
  lanes: t.int,
  built: t.date,
  tags: t.array(t.string),
  place: t.struct({ town: t.string }),
});
declare const someNumber: number;

const [row] = await roads
  .select((c) => ({
    year: F.date_format(c.built, "yyyy"),
    words: F.split(c.name, " "),
    rank: F.rank().over(Window.partitionBy(c.name).orderBy(c.lanes.desc_nulls_first())),
    size: F.when(c.lanes.gt(2), "wide").otherwise("narrow"),
    lengths: F.transform(c.tags, (tag) => F.length(tag)),
    written: c.lanes.plus(1),
    large: c.lanes.plus(3_000_000_000),
    computed: c.lanes.plus(someNumber),
    byName: F.abs("lanes"),
    untyped: F.xpath_int(c.name, F.lit("a")),
  }))
  .collect();
expectTypeOf(row).toEqualTypeOf<{
  year: string | null;
  words: string[] | null;
  rank: number;
  size: string;
  lengths: (number | null)[] | null;
  written: number | null;
  large: number | bigint | null;
  computed: number | bigint | null;
  byName: unknown;
  untyped: unknown;
}>();

// A column of unknown type goes anywhere.
spark
  .table("any")
  .select((c) => ({ a: F.transform(c.list, (x) => F.upper(x.getItem("key"))), b: F.sqrt(c.n).plus(c.m) }));

// @ts-expect-error: no such function
F.uper("name");
// @ts-expect-error: the format is required
F.date_format("built");
// @ts-expect-error: a number has no case
roads.select((c) => ({ a: F.upper(c.lanes) }));
// @ts-expect-error: text has no root
roads.select((c) => ({ a: F.sqrt(c.name) }));
// @ts-expect-error: a number of bits is not text
roads.select((c) => ({ a: F.shiftleft(c.lanes, "2") }));
// @ts-expect-error: the elements are text
roads.select((c) => ({ a: F.transform(c.tags, (tag) => tag.plus(1)) }));
// @ts-expect-error: a test is a boolean
roads.select((c) => ({ a: F.filter(c.tags, (tag) => tag) }));
// @ts-expect-error: not an array
roads.select((c) => ({ a: F.exists(c.name, (x) => x.isNull()) }));
// @ts-expect-error: the state must stay an INT
roads.select((c) => ({ a: F.aggregate(c.tags, 0, (_, tag) => tag) }));
// @ts-expect-error: an array's index is a number
roads.select((c) => ({ a: c.tags.getItem("first") }));
// @ts-expect-error: no such field
roads.select((c) => ({ a: c.place.dropFields("city") }));
// @ts-expect-error: only a chain of when has otherwise
roads.select((c) => ({ a: c.name.otherwise("none") }));
