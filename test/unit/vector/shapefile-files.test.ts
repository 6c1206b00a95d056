import { appendFileSync, truncateSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { listProbes } from "../../../udf-runtime/vector/vector-source.js";
import { type ShapefileParts, shapefileParts, writeShapefile } from "../../support/vector/shapefile.js";
import { numberedPoints, upTo, zipOf } from "./fixtures.js";
import { optionsFor, plan, read, readPlanned, refusal, scratch } from "./reading.js";

const { path, write } = scratch();
const points = numberedPoints(5);
const pointTexts = (count: number) => upTo(count).map((n) => `POINT (${n} ${n})`);
const plainRows = upTo(5).map((n) => ({
  n,
  geom_0: `POINT (${n} ${n})`,
  geom_0_srid: "4326",
  geom_0_srid_proj: "+proj=longlat +datum=WGS84 +no_defs",
}));
/** A point's record, with its header. */
const RECORD = 28;

function writeParts(name: string, parts: Partial<ShapefileParts>): string {
  for (const [extension, bytes] of Object.entries(parts)) if (bytes) write(`${name}.${extension}`, bytes);
  return path(`${name}.shp`);
}

describe("the files of a set", () => {
  it("finds them whatever the case of their names", async () => {
    for (const [extension, bytes] of Object.entries(shapefileParts(points))) {
      write(`upper/${extension === "dbf" ? "roads" : "ROADS"}.${extension.toUpperCase()}`, bytes);
    }
    expect((await read("shapefile", path("upper"))).rows).toEqual(plainRows);
  });

  it("does without the .shx, the .dbf or the .prj", async () => {
    const without = async (part: string) => {
      const shp = writeParts(`no-${part}`, { ...shapefileParts(points), [part]: undefined });
      return (await read("shapefile", shp, { splitBytes: 60 })).rows;
    };
    expect(await without("shx")).toEqual(plainRows);
    expect(await without("dbf")).toEqual(plainRows.map(({ n: _, ...rest }) => rest));
    expect(await without("prj")).toEqual(plainRows.map((row) => ({ ...row, geom_0_srid: "0", geom_0_srid_proj: "" })));
  });

  it("follows the .shx to a record that an edit moved to the end", async () => {
    const parts = shapefileParts(points);
    const shp = Buffer.concat([parts.shp, parts.shp.subarray(100 + RECORD, 100 + 2 * RECORD)]);
    shp.fill(0xff, 100 + RECORD, 100 + 2 * RECORD).writeUInt32BE(shp.length / 2, 24);
    parts.shx.writeUInt32BE(parts.shp.length / 2, 108);
    expect((await read("shapefile", writeParts("edited", { ...parts, shp }))).rows).toEqual(plainRows);
    const zip = write("edited.zip", zipOf({}, 6, { "a.shp": shp, "a.shx": parts.shx }));
    expect((await read("shapefile", zip, { splitBytes: 60 })).column("geom_0")).toEqual(pointTexts(5));
  });

  it("skips deleted records and keeps attributes with their shapes", async () => {
    const features = points.features.map((feature, n) => ({ ...feature, deleted: n % 2 === 0 }));
    const shp = writeShapefile(path("deleted"), { ...points, features });
    expect((await read("shapefile", shp, { splitBytes: 1 })).rows).toEqual([plainRows[1], plainRows[3]]);
    expect((await read("shapefile", shp, { columns: ["geom_0_srid"] })).rows).toHaveLength(2);
  });

  it("has columns but no splits where there are no records", async () => {
    const { schema, plan } = await read("shapefile", writeShapefile(path("none"), numberedPoints(0)));
    expect([schema, plan.splits]).toEqual([["n INT"], []]);
  });
});

describe("zip archives", () => {
  it.each([0, 6] as const)("reads one from a Mac, at compression level %i", async (level) => {
    const junk = Buffer.from("Mac OS X");
    const zip = zipOf({ "données/deep/roads": points }, level, { "__MACOSX/données/deep/._roads.shp": junk });
    expect((await read("shapefile", write("mac.ZIP", zip))).rows).toEqual(plainRows);
  });

  it("never picks among several layers by itself", async () => {
    const zip = write("two.zip", zipOf({ roads: points, lakes: numberedPoints(2) }));
    expect(await refusal(read("shapefile", zip))).toContain("holds 2 Shapefiles: lakes, roads. Choose one");
    expect((await read("shapefile", zip, { layerName: "Roads", layerNumber: 0 })).rows).toHaveLength(5);
    expect((await read("shapefile", zip, { layerNumber: 0 })).rows).toHaveLength(2);
    expect(await refusal(read("shapefile", zip, { layerName: "x" }))).toContain("Its layers are: lakes, roads.");
    expect(await refusal(read("shapefile", zip, { layerNumber: 2 }))).toContain("has no layer number 2");
  });

  it("names layers by their folders where it must", async () => {
    const zip = write("years.zip", zipOf({ "2020/roads": numberedPoints(1), "2021/roads": points }));
    expect((await read("shapefile", zip, { layerName: "2021/roads" })).rows).toEqual(plainRows);
  });

  it("lets layerName pick from a folder too", async () => {
    writeShapefile(path("layers/roads"), points);
    writeShapefile(path("layers/lakes"), numberedPoints(2));
    expect((await read("shapefile", path("layers"), { layerName: "lakes" })).rows).toHaveLength(2);
    expect(await refusal(read("shapefile", path("layers"), { layerName: "x" }))).toContain("are: lakes, roads.");
  });

  it("says when an archive holds no Shapefile", async () => {
    const zip = write("other.zip", zipOf({}, 6, { "a.txt": Buffer.from("a") }));
    expect(await refusal(read("shapefile", zip))).toContain("other.zip: holds no .shp file");
  });

  it("reads a small one however well its blank columns compress", async () => {
    const fields = upTo(100).map((n) => ({ name: `note${n}`, type: "C", width: 254 }) as const);
    const blank = { fields, features: upTo(400).map(() => ({ geometry: null, properties: [] })) };
    const zip = zipOf({ a: blank });
    expect(shapefileParts(blank).dbf.length / zip.length).toBeGreaterThan(500);
    expect((await read("shapefile", write("blank.zip", zip))).rows).toHaveLength(400);
  });

  it("notices a changed byte by the member's checksum", async () => {
    const zip = Buffer.from(zipOf({ a: points }, 0));
    zip[zip.indexOf("        3") + 8] = 0x39;
    expect(await refusal(read("shapefile", write("flipped.zip", zip)))).toMatch(/zip\/a\.dbf: .* byte \d+ is damaged/);
  });
});

describe("large files", () => {
  const count = 60_000;
  const many = numberedPoints(count);

  it("makes even splits from the index alone", async () => {
    const shp = writeShapefile(path("many"), many);
    const [probe] = await listProbes("shapefile", [shp], optionsFor({}));
    expect(probe.scanBytes).toBe(100 + 8 * count);
    const table = await read("shapefile", shp, { chunkSize: 1000 });
    const sizes = table.plan.splits.map((split) => split.bytes);
    expect(sizes).toHaveLength(16);
    expect(Math.max(...sizes) / Math.min(...sizes)).toBeLessThan(1.01);
    expect(table.plan.largestFeatureBytes).toBe(RECORD);
    expect(Math.max(...table.batchSizes)).toBe(1000);
    expect(table.column("n")).toEqual(upTo(count));
  });

  it("makes few splits of a deflated one", async () => {
    const table = await read("shapefile", write("many.zip", zipOf({ many })));
    expect(table.plan.splits).toHaveLength(4);
    expect(table.column("geom_0")).toEqual(pointTexts(count));
  });

  it("walks a .shp of many blocks without its index", async () => {
    const shp = writeParts("unindexed", { ...shapefileParts(many), shx: undefined });
    expect((await read("shapefile", shp, { splitBytes: 1e9 })).column("geom_0")).toEqual(pointTexts(count));
  });
});

describe("damage", () => {
  it("names the file and the position where it is cut short", async () => {
    const shp = writeShapefile(path("cut"), points);
    truncateSync(shp, 100 + 3 * RECORD);
    expect(await refusal(read("shapefile", shp))).toContain("cut.shp: ends at byte 184, but should reach byte 240.");
  });

  it("refuses a .dbf with another number of records", async () => {
    const shp = writeParts("mixed", { ...shapefileParts(points), dbf: shapefileParts(numberedPoints(4)).dbf });
    expect(await refusal(read("shapefile", shp))).toContain("has 5 records, but its .dbf has 4");
  });

  it("does not take a zeroed stretch for null shapes", async () => {
    const parts = shapefileParts(points);
    parts.shp.fill(0, 100 + 3 * RECORD);
    expect(await refusal(read("shapefile", writeParts("zeroed", parts)))).toContain("byte 184: record 4 is not where");
  });

  it("believes no count that its record cannot hold", async () => {
    const parts = shapefileParts({ fields: [], features: [{ geometry: { shapeType: 8, parts: [[[1, 2]]] } }] });
    parts.shp.writeUInt32LE(0x7fffffff, 144);
    expect(await refusal(read("shapefile", writeParts("count", parts)))).toContain("byte 100: record 1 is too short");
  });

  it("refuses a record past the size limit without reading it", async () => {
    const parts = shapefileParts(numberedPoints(1));
    parts.shx.writeUInt32BE(140e6, 104);
    const shp = writeParts("huge", parts);
    truncateSync(shp, 290e6);
    expect(await refusal(plan("shapefile", shp))).toContain("record 1 is larger than the limit of 256 MB");
  });

  it("refuses a file that changed after planning", async () => {
    const planned = await plan("shapefile", writeShapefile(path("moving"), points));
    appendFileSync(path("moving.dbf"), " ");
    expect(await refusal(readPlanned(planned))).toContain("moving.dbf: the file changed");
  });
});
