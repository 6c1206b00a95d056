import { connect, type DataFrame, F, gbx, type Row, type Schema, t } from "gbx-connect";
import { expectTypeOf } from "vitest";

await using spark = await connect({ tier: "lightweight" });

const roads = spark.read
  .format("shapefile_gbx")
  .schema({ NAME: t.string, LANES: t.int, geom_0: t.binary })
  .load("roads.zip");

// The schema flows through each step.
expectTypeOf(await roads.collect()).toEqualTypeOf<
  { NAME: string | null; LANES: number | null; geom_0: Uint8Array | null }[]
>();
expectTypeOf(await roads.select("NAME").collect()).toEqualTypeOf<{ NAME: string | null }[]>();
expectTypeOf(
  await roads
    .drop("geom_0")
    .withColumn("NAME", (c) => F.length(c.NAME))
    .collect(),
).toEqualTypeOf<{ NAME: number | null; LANES: number | null }[]>();

const tiles = roads
  .filter((c) => c.LANES.gt(1))
  .lateral((c) => gbx.st_asmvt_pyramid(c.geom_0, F.struct(c.NAME), 0, 10, "roads"));
expectTypeOf(await tiles.select((c) => ({ z: c.z, name: c.NAME, bytes: c.mvt_bytes })).collect()).toEqualTypeOf<
  { z: number; name: string | null; bytes: Uint8Array }[]
>();

const totals = roads
  .groupBy("NAME")
  .agg((c) => ({ n: F.count(), lanes: F.sum(c.LANES), mvt: gbx.st_asmvt("geom_0", null) }));
expectTypeOf(await totals.collect()).toEqualTypeOf<
  { NAME: string | null; n: bigint; lanes: bigint | null; mvt: Uint8Array | null }[]
>();

const nested = spark
  .sql("")
  .as({ s: t.struct({ list: t.array(t.notNull(t.date)) }), m: t.notNull(t.map(t.string, t.decimal(5, 2))) });
expectTypeOf(await nested.collect()).toEqualTypeOf<
  { s: { list: Date[] | null } | null; m: Map<string, string | null> }[]
>();

// With no schema, any name compiles and values are unknown.
const loose = spark.sql("SELECT 1");
expectTypeOf((await loose.filter((c) => c.anything.gt("a").and(c.other)).collect())[0].anything).toBeUnknown();
expectTypeOf((await loose.lateral((c) => gbx.st_asmvt_pyramid(c.g, c.a, c.min, 3)).collect())[0].z).toBeNumber();
expectTypeOf(await loose).toEqualTypeOf<DataFrame>();

await roads.write.vectorTiles("map.pmtiles", { geometry: "geom_0", maxZoom: 12, orderBy: (c) => c.LANES.desc() });
await spark.writeVectorTiles("map.pmtiles", [roads.toLayer({ include: ["NAME"] }), loose.toLayer({ id: "any" })]);

// @ts-expect-error: no such column
roads.filter((c) => c.LANE.gt(1));
// @ts-expect-error: a number is not compared with text
roads.filter((c) => c.LANES.gt("a"));
// @ts-expect-error: nor with a column of text
roads.filter((c) => c.LANES.eq(c.NAME));
// @ts-expect-error: a condition is a boolean
roads.filter((c) => c.LANES);
// @ts-expect-error: text has no arithmetic
roads.select((c) => ({ more: c.NAME.plus(1) }));
// @ts-expect-error: no such column
roads.select("LANE");
// @ts-expect-error: it was dropped
roads.drop("NAME").orderBy("NAME");
// @ts-expect-error: a number is not a geometry
roads.lateral((c) => gbx.st_asmvt_pyramid(c.LANES, F.struct(c.NAME), 0, 10));
// @ts-expect-error: max_z is required
gbx.st_asmvt_pyramid("geom_0", null, 0);
// @ts-expect-error: an aggregate is not a generator
roads.lateral((c) => gbx.st_asmvt(c.geom_0, null));
// @ts-expect-error: no such column
roads.write.vectorTiles("map.pmtiles", { include: ["name"] });
// @ts-expect-error: no such mode
roads.write.mode("replace");

declare function rowOf<S extends Schema>(frame: DataFrame<S>): Row<S>;

const id = t.notNull(t.int);
const text = t.notNull(t.string);
const staff = loose.as({ id, name: text, team: id, pay: t.double, home: t.struct({ city: text }) });
const people = staff.select("name", "team");
const teams = loose.as({ team: id, title: text });

// Names, objects and functions mix, and a bare column leaves the result loose.
expectTypeOf(rowOf(staff.select("id", ["pay"], (c) => ({ city: c.home.getField("city") })))).toEqualTypeOf<{
  id: number;
  pay: number | null;
  city: string | null;
}>();
expectTypeOf(rowOf(teams.select("*", { n: F.count() }))).toEqualTypeOf<{ team: number; title: string; n: bigint }>();
expectTypeOf(rowOf(staff.select("id", (c) => c.pay)).anything).toBeUnknown();
expectTypeOf(rowOf(teams.withColumns((c) => ({ team: c.title, old: c.team })))).toEqualTypeOf<{
  team: string;
  title: string;
  old: number;
}>();
expectTypeOf(rowOf(teams.withColumnRenamed("team", "id"))).toEqualTypeOf<{ id: number; title: string }>();
expectTypeOf(rowOf(teams.withColumnsRenamed({ team: "title", title: "team" }))).toEqualTypeOf<{
  title: number;
  team: string;
}>();
expectTypeOf(rowOf(teams.toDF("a", "b"))).toEqualTypeOf<{ a: unknown; b: unknown }>();

// What is known of a loose frame stays known, and can be replaced.
const partly = loose.withColumn("n", F.count()).drop("other").withColumnRenamed("n", "m");
expectTypeOf(rowOf(partly).m).toBeBigInt();
expectTypeOf(rowOf(partly).anything).toBeUnknown();
expectTypeOf(rowOf(partly.withColumn("m", F.lit("a"))).m).toBeString();
expectTypeOf(rowOf(loose.join(teams, "team", "left")).title).toEqualTypeOf<string | null>();

// An outer join makes the other side nullable, and a key appears once.
expectTypeOf(rowOf(people.join(teams, "team"))).toEqualTypeOf<{ team: number; name: string; title: string }>();
expectTypeOf(rowOf(people.join(teams, ["team"], "left"))).toEqualTypeOf<{
  team: number;
  name: string;
  title: string | null;
}>();
expectTypeOf(rowOf(people.join(teams, "team", "right"))).toEqualTypeOf<{
  team: number;
  name: string | null;
  title: string;
}>();
expectTypeOf(rowOf(people.join(teams, "team", "full_outer"))).toEqualTypeOf<{
  team: number;
  name: string | null;
  title: string | null;
}>();
expectTypeOf(rowOf(people.join(teams, "team", "anti"))).toEqualTypeOf<{ name: string; team: number }>();

// A name that both sides keep is out of reach, except through a selection.
expectTypeOf(rowOf(people.join(teams, (l, r) => l.team.eq(r.team)))).toEqualTypeOf<{ name: string; title: string }>();
const pairs = people.join(
  people,
  (l, r) => l.team.eq(r.team),
  "left",
  (l, r) => ({ one: l.name, other: r.name }),
);
expectTypeOf(rowOf(pairs)).toEqualTypeOf<{ one: string; other: string | null }>();
expectTypeOf(rowOf(teams.crossJoin(spark.range(1)))).toEqualTypeOf<{ team: number; title: string; id: bigint }>();
const titled = people.lateralJoin(
  (outer) => teams.filter((c) => c.team.eq(outer.team)).select("title"),
  undefined,
  "left",
);
expectTypeOf(rowOf(titled)).toEqualTypeOf<{ name: string; team: number; title: string | null }>();

// Subtotals have NULL keys, and a pivot's cells may be empty.
expectTypeOf(rowOf(staff.groupBy("team").count())).toEqualTypeOf<{ team: number; count: bigint }>();
expectTypeOf(rowOf(staff.groupBy().count())).toEqualTypeOf<{ count: bigint }>();
expectTypeOf(rowOf(staff.rollup("team").sum("id", "pay"))).toEqualTypeOf<{
  team: number | null;
  "sum(id)": bigint | null;
  "sum(pay)": number | null;
}>();
expectTypeOf(rowOf(staff.cube((c) => ({ who: c.name })).count())).toEqualTypeOf<{
  who: string | null;
  count: bigint;
}>();
const byTeam = staff.groupBy("name").pivot("team", [10, 20]);
expectTypeOf(rowOf(byTeam.count())).toEqualTypeOf<{ name: string; "10": bigint | null; "20": bigint | null }>();
expectTypeOf(rowOf(byTeam.agg((c) => ({ n: F.count(), top: F.max(c.pay) })))["20_top"]).toEqualTypeOf<number | null>();
expectTypeOf(rowOf(staff.groupBy("name").pivot("team").count()).anything).toBeUnknown();
expectTypeOf(rowOf(staff.unpivot(["name"], ["id", "pay"], "what", "amount"))).toEqualTypeOf<{
  name: string;
  what: string;
  amount: number | null;
}>();
expectTypeOf(rowOf(teams.melt(["team"], null, "k", "v"))).toEqualTypeOf<{ team: number; k: string; v: string }>();

// A union admits NULL where either side does.
const maybeTeams = loose.as({ team: t.int, title: text });
expectTypeOf(rowOf(teams.union(maybeTeams))).toEqualTypeOf<{ team: number | null; title: string }>();
expectTypeOf(rowOf(teams.except(maybeTeams))).toEqualTypeOf<{ team: number; title: string }>();
expectTypeOf(rowOf(teams.union(loose))).toEqualTypeOf<{ team: unknown; title: unknown }>();
expectTypeOf(rowOf(teams.unionByName(people, { allowMissingColumns: true }))).toEqualTypeOf<{
  team: number;
  title: string | null;
  name: string | null;
}>();

// Dropping or filling missing values takes NULL out of the type.
const sparse = roads.drop("geom_0");
type Sparse = { NAME: string | null; LANES: number | null };
expectTypeOf(rowOf(sparse.na.drop())).toEqualTypeOf<{ NAME: string; LANES: number }>();
expectTypeOf(rowOf(sparse.na.drop({ subset: ["NAME"] }))).toEqualTypeOf<{ NAME: string; LANES: number | null }>();
expectTypeOf(rowOf(sparse.na.drop({ how: "all" }))).toEqualTypeOf<Sparse>();
expectTypeOf(rowOf(sparse.na.drop({ thresh: 1 }))).toEqualTypeOf<Sparse>();
expectTypeOf(rowOf(sparse.na.fill(0))).toEqualTypeOf<{ NAME: string | null; LANES: number }>();
expectTypeOf(rowOf(sparse.na.fill({ NAME: "?" }))).toEqualTypeOf<{ NAME: string; LANES: number | null }>();
expectTypeOf(rowOf(teams.na.replace([["", null]], ["title"]))).toEqualTypeOf<{ team: number; title: string | null }>();

expectTypeOf(rowOf(roads.describe())).toEqualTypeOf<{ summary: string; NAME: string | null; LANES: string | null }>();
expectTypeOf(await roads.stat.approxQuantile("LANES", [0.5], 0)).toEqualTypeOf<number[]>();
expectTypeOf(await sparse.first()).toEqualTypeOf<Sparse | undefined>();
for await (const row of sparse) expectTypeOf(row).toEqualTypeOf<Sparse>();

// A step of one's own can take any frame that has the columns it needs.
const firstTeam = <S extends Schema & { team: typeof id }>(frame: DataFrame<S>) => frame.orderBy("team").limit(1);
expectTypeOf(rowOf(teams.transform(firstTeam))).toEqualTypeOf<{ team: number; title: string }>();

// @ts-expect-error: only one side has it
people.join(teams, "name");
// @ts-expect-error: text is not compared with a number
people.join(teams, (l, r) => l.name.eq(r.team));
// @ts-expect-error: a semi join keeps only the left side
people.join(teams, "team", "semi").select("title");
// @ts-expect-error: a lateral join cannot keep the right side's unmatched rows
people.lateralJoin(teams, undefined, "full");
// @ts-expect-error: text has no sum
people.groupBy("team").sum("name");
// @ts-expect-error: nor a correlation
people.stat.corr("team", "name");
// @ts-expect-error: the columns differ
people.unionByName(teams);
// @ts-expect-error: no such column
people.withColumnsRenamed({ nmae: "who" });
// @ts-expect-error: a number is not filled with text
sparse.na.fill({ LANES: "none" });
// @ts-expect-error: a watermark needs a time
people.withWatermark("name", "1 hour");
// @ts-expect-error: JavaScript's own comparison is no condition
people.filter((c) => c.name !== undefined);

// A condition may be SQL, or a column of an unknown or a made-up schema.
expectTypeOf(people.where("team > 1").filter(F.col("ok"))).toEqualTypeOf(people);
const busy = <S extends Schema>(frame: DataFrame<S>) => frame.filter(() => F.col("n").gt(1));
expectTypeOf(rowOf(busy(teams)).title).toBeString();
