import { connect, type DataFrame, F, gbx, t } from "gbx-connect";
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
