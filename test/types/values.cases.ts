import { connect, type DayTimeInterval, type Geometry, t, typed, type Variant, YearMonthInterval } from "gbx-connect";
import { expectTypeOf } from "vitest";

await using spark = await connect();

// A declared schema takes lenient values, and gives exact ones.
const schema = { id: t.notNull(t.bigint), price: t.decimal(9, 2), span: t.interval("day", "second") };
expectTypeOf(
  await spark.createDataFrame([{ id: 1 }, { id: 2n, price: 1.5, span: { micros: 1n } }], schema).collect(),
).toEqualTypeOf<{ id: bigint; price: string | null; span: DayTimeInterval | null }[]>();

expectTypeOf(
  await spark.createDataFrame([{ v: { a: [1, null] } }], { v: t.variant, g: t.geometry(4326), at: t.time() }).collect(),
).toEqualTypeOf<{ v: Variant; g: Geometry | null; at: string | null }[]>();

// @ts-expect-error: id is not null, so it cannot be left out
spark.createDataFrame([{ price: "1" }], schema);
// @ts-expect-error: a string is no BIGINT
spark.createDataFrame([{ id: "1" }], schema);
// @ts-expect-error: months and days do not share an interval
t.interval("month", "day");
// @ts-expect-error: a DATE is a Date
typed(t.date, 1);

// Without a schema, the rows come back as they went in.
interface Person {
  name: string;
  age?: number;
  alive: boolean;
  id: bigint | null;
  tags: string[];
  scores: Map<string, number | null>;
  home: { since: Date; lease: YearMonthInterval; term: { months: number } } | null;
}
declare const people: Person[];
expectTypeOf(await spark.createDataFrame(people).collect()).toEqualTypeOf<
  (Omit<Person, "age"> & { age: number | null } extends infer P ? { [K in keyof P]: P[K] } : never)[]
>();

expectTypeOf(await spark.createDataFrame([{ a: 1 }, { b: new YearMonthInterval(1) }]).collect()).toEqualTypeOf<
  { a: number | null; b: YearMonthInterval | null }[]
>();
