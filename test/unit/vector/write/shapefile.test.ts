import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Table, tableToIPC, Utf8, vectorFromArray } from "apache-arrow";
import { expect, test } from "vitest";
import type { ShapefileFiles } from "../../../../client/catalogue/stages.js";
import { dbfTable, MAX_FILE_BYTES } from "../../../../client/jobs/vector/dbf-table.js";
import { readBatches } from "../../../../udf-runtime/host/arrow-input.js";
import { assemble } from "../../../../udf-runtime/vector/write/assembly.js";
import { FeatureRows } from "../../../../udf-runtime/vector/write/feature-rows.js";
import { spool } from "../../../../udf-runtime/vector/write/spool.js";
import { temporaryFolder } from "../../../support/folders.js";
import { readBack } from "../../../support/vector/read-back.js";

/** Gives the path of the .shp. Each phase is attempted twice, as when Spark retries a task. */
async function write(wkt: (string | null)[], shapeType: number, hasM = false, maxShpBytes = MAX_FILE_BYTES) {
  const scratch = temporaryFolder();
  const settings = { scratch, target: "out.shp", geometryColumn: "g", emptyAsNull: true, asWkt: false, layouts: [] };
  const table = new Table({
    g: vectorFromArray(wkt, new Utf8()),
    crs: vectorFromArray(
      wkt.map(() => ""),
      new Utf8(),
    ),
  });
  const attempt = () => spool(settings, new FeatureRows(settings, readBatches(tableToIPC(table))), scratch);
  attempt();
  const { files, rows } = attempt();
  const names = { shp: "a.shp", shx: "a.shx", dbf: "a.dbf" };
  const output: ShapefileFiles = {
    kind: "shapefile",
    ...names,
    shapeType,
    hasM,
    maxShpBytes,
    ...dbfTable([], rows, ""),
  };
  await assemble(
    { ...settings, parts: files, output, texts: {} },
    files.map((name) => join(scratch, name)),
    scratch,
  );
  const { folder } = await assemble(
    { ...settings, parts: files, output, texts: {} },
    files.map((name) => join(scratch, name)),
    scratch,
  );
  return join(scratch, folder, "a.shp");
}

test("each of the twelve shape types reads back in pyogrio", async () => {
  const flat = {
    1: "POINT # (1 2)",
    3: "MULTILINESTRING # ((0 0, 1 1), (2 2, 3 4))",
    5: "POLYGON # ((0 0, 0 4, 4 0, 0 0))",
    8: "MULTIPOINT # ((1 2), (3 4))",
  };
  const dimensions = [
    ["", 0, ""],
    ["Z ", 10, " 7"],
    ["M ", 20, " 9"],
    ["ZM ", 10, " 7 9"],
  ] as const;
  const cases = Object.entries(flat).flatMap(([type, text]) =>
    dimensions.map(([tag, offset, more]) => ({
      wkt: text.replace("# ", tag).replace(/\d \d/g, `$&${more}`),
      shapeType: Number(type) + offset,
      hasM: tag.includes("M"),
    })),
  );
  const paths = await Promise.all(
    cases.map(({ wkt, shapeType, hasM }) => write([wkt, null, "POINT EMPTY", wkt], shapeType, hasM)),
  );
  const layers = await readBack(...paths);
  expect(layers.map(({ wkt }) => wkt)).toEqual(cases.map(({ wkt }) => [wkt, null, null, wkt]));
  expect(layers[0].values).toEqual({ FID: ["0", "1", "2", "3"] });
});

test("a small ring far from the origin is wound clockwise", async () => {
  const [a, b] = [20000000.001, 20000000.002];
  const [{ xy }] = await readBack(await write([`POLYGON ((${a} ${a}, ${b} ${a}, ${a} ${b}))`], 5));
  expect(xy).toEqual([[a, a, a, b, b, a, a, a]]);
});

test("the header has the length and ranges that the specification asks for", async () => {
  const shp = readFileSync(await write(["POINT ZM (1 -2 3 4)", "POINT Z (5 6 -7)"], 11, true));
  // Two records of an 8-byte header, a type and four doubles.
  expect([shp.length, 2 * shp.readInt32BE(24)]).toEqual([188, 188]);
  expect(Array.from({ length: 8 }, (_, i) => shp.readDoubleLE(36 + 8 * i))).toEqual([1, -2, 5, 6, -7, 3, 4, 4]);
  expect(shp.readDoubleLE(180)).toBeLessThan(-1e38);
});

test("a .shp may reach its limit but not pass it", async () => {
  const points = Array(3).fill("POINT (1 2)");
  expect(readFileSync(await write(points, 1, false, 100 + 3 * 28)).length).toBe(184);
  await expect(write(points, 1, false, 183)).rejects.toThrow(
    "Cannot write out.shp: feature 3 would take its .shp past 2 GB",
  );
});
