/** A user's library. Its declarations must be able to name whatever it exports. */

import { connect, F, gbx, type Session, t, typed, udf, Window } from "gbx-connect";

export const opened = connect();
declare const spark: Session;
export const schema = { name: t.string, lanes: t.notNull(t.int), geom: t.binary, tags: t.array(t.string) };
export const reader = spark.read.format("shapefile_gbx").schema(schema);
export const roads = reader.load("roads.zip");
export const rasters = spark.read.format("raster_gbx").load("dem.tif");
export const shout = udf([t.string], t.string, (name) => name?.toUpperCase() ?? null);
export const width = udf([udf.raster], t.int, (raster) => raster?.width ?? null);
export const fromModule = udf.module("./mine.js", "mine");
export const loud = roads.withColumn("loud", (c) => shout(c.name)).drop("tags");
export const joined = roads.join(loud.select("name", "loud"), "name", "left");
export const groups = roads.groupBy("name");
export const counts = groups.count();
export const pyramid = gbx.st_asmvt_pyramid("geom", F.struct("name"), 0, 5, "roads");
export const tiles = roads.lateral(() => pyramid);
export const kind = F.when(F.col("lanes").gt(1), "wide");
export const byName = Window.partitionBy("name");
export const day = typed(t.date, new Date("2020-01-02"));
export const layer = roads.toLayer({ geometry: "geom" });
export const rows = loud.collect();
export const summary = roads.write.vectorTiles("roads.pmtiles");
export const isWide = F.col("lanes").gt(1);
export const names = roads.agg((c) => ({ names: F.collect_list(c.name), mean: F.avg(c.lanes) }));
export const average = gbx.rst_avg("tile");
export const merging = roads.mergeInto("roads", "true").whenMatched().updateAll();
export const asked = spark.sql("SELECT 1");

// @ts-expect-error: a plan is not a column
roads.select(() => ({ wrong: byName }));
// @ts-expect-error: nor is a layer a UDF
spark.udf.register("wrong", layer);
// @ts-expect-error: the reader's own workings are hidden
reader.with;
