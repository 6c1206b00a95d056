import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { F, gbx, type Session, t } from "../../client/index.js";
import { withPeers } from "../support/python-peers.js";
import { describeWithSampleData, samplePath } from "../support/sample-data.js";
import { isBefore, onEachTier, sessionOn, TIERS } from "../support/spark.js";
import { canonical, hullArea, meshFaults, type Point } from "../support/tin/checks.js";
import { tinInputs } from "../support/tin/inputs.js";

const numbersIn = (wkb: Uint8Array, start: number, count: number) =>
  Array.from({ length: count }, (_, i) => Buffer.from(wkb).readDoubleLE(start + 8 * i));
const cornersOf = (wkb: Uint8Array) => [0, 1, 2].map((i) => numbersIn(wkb, 13 + 24 * i, 3) as unknown as Point);
const pointOf = (wkb: Uint8Array) => numbersIn(wkb, wkb.length - 24, 3);
const headerOf = (wkb: Uint8Array, length: number) => Buffer.from(wkb.subarray(0, length)).toString("hex");

const values = async (frame) => (await frame.collect()).map((row) => Object.values(row)[0] as Uint8Array);

/** A square of 1 km whose height is 10 m at its south-west corner and rises by 1 cm a metre east and 2 cm north. */
const SURVEY = `(SELECT array('POINT Z (530000 180000 10)', 'MULTIPOINT Z (531000 180000 20, 531000 181000 40)', NULL,
  'SRID=27700;POINT (530000 181000 30)') AS masspoints, array('LINESTRING Z (530200 180500 22, 530800 180500 28)') AS breaklines) survey`;
const heightAt = (x: number, y: number) => 10 + 0.01 * (x - 530_000) + 0.02 * (y - 180_000);

const SQUARE = ["POINT Z (0 0 0)", "POINT Z (10 0 0)", "POINT Z (10 10 10)", "POINT Z (0 10 10)"];

async function mesh(
  spark: Session,
  points: string[],
  lines: string[] | null,
  ...rest: [number, number, string, string?]
) {
  const frame = spark.range(1).lateral(() => gbx.st_triangulate(points, lines, ...rest));
  return (await values(frame.select("triangle"))).map(cornersOf);
}

const verticesOf = (triangles: Point[][]) => [...new Set(triangles.flat().map((point) => point.join(" ")))].sort();

describe("gbx_st_triangulate", () => {
  onEachTier("gives POLYGON Z in a select list, under LATERAL and with no breaklines", async (spark) => {
    const call = "gbx_st_triangulate(masspoints, breaklines, 0.01, 0.01, 'NONENCROACHING', 'constrained')";
    const listed = await values(spark.sql(`SELECT ${call} AS triangle FROM ${SURVEY}`));
    expect(listed.map((wkb) => headerOf(wkb, 13))).toEqual(Array(6).fill("01eb0300000100000004000000"));
    expect(listed.map((wkb) => numbersIn(wkb, 13 + 72, 3))).toEqual(listed.map((wkb) => cornersOf(wkb)[0]));
    expect(await values(spark.sql(`SELECT t.triangle FROM ${SURVEY}, LATERAL ${call} t`))).toEqual(listed);
    // The corners are on one circle, so the diagonal avoids the one in the north-east.
    const plain = await values(
      spark.sql(`SELECT gbx_st_triangulate(masspoints, array(), 0, 0, 'midpoint') FROM ${SURVEY}`),
    );
    expect(canonical(plain.map(cornersOf))).toEqual([
      "530000 180000, 530000 181000, 531000 180000",
      "530000 181000, 531000 180000, 531000 181000",
    ]);
  });

  onEachTier("merges, snaps, drapes, and puts a vertex where breaklines cross", async (spark) => {
    const points = [
      ...SQUARE,
      "POINT Z (2.05 5 99)",
      "POINT Z (3 5.3 99)",
      "POINT Z (3 5.6 77)",
      "POINT Z (3 5.65 99)",
    ];
    const lines = ["LINESTRING (7 -2, 7 10)", "LINESTRING Z (2 5 20, 8 5 26)", "LINESTRING Z (5 4 0, 5 6 0)"];
    expect(verticesOf(await mesh(spark, points, lines, 0.1, 0.5, "MIDPOINT"))).toEqual(
      [
        ...["0 0 0", "10 0 0", "10 10 10", "0 10 10", "2 5 20", "8 5 26", "5 4 0", "5 6 0"],
        ...["3 5.3 21", "3 5.6 77"],
        ...["7 -2 0", "7 10 10"],
        ...["5 5 23", "7 5 25"],
      ].sort(),
    );
  });

  onEachTier("divides a breakline where each finder says", async (spark) => {
    const points = ["POINT Z (3 1 0)", "POINT Z (5 -9 0)"];
    const added = async (finder: string, mode: string) =>
      verticesOf(await mesh(spark, points, ["LINESTRING Z (0 0 0, 8 0 16)"], 0, 0, finder, mode)).filter((vertex) =>
        /^[1-7] 0 /.test(vertex),
      );
    expect(await added("NONENCROACHING", "constrained")).toEqual([]);
    expect(await added("NONENCROACHING", "conforming")).toEqual(["3 0 6"]);
    expect(await added("MIDPOINT", "Conforming")).toEqual(["4 0 8"]);
  });

  onEachTier("gives no rows for NULL, too few points or one line of them", async (spark) => {
    const arrays = [null, [], ["POINT Z (0 0 0)", "POINT Z (1 1 0)", "POINT Z (0 0 5)", "POINT Z (3 3 1)"], SQUARE];
    const frame = spark.createDataFrame(
      arrays.map((points, id) => ({ id, points })),
      { id: t.int, points: t.array(t.string) },
    );
    const rows = await frame.lateral((c) => gbx.st_triangulate(c.points, null, 0, 0, "MIDPOINT")).collect();
    expect(rows.map(({ id }) => id)).toEqual([3, 3]);
  });

  onEachTier("names what is wrong", async (spark) => {
    const refusals: [string[], string[], string, string][] = [
      [[...SQUARE, "POINT (1 1)"], [], "MIDPOINT", "gbx_st_triangulate: argument points[4]: it has no Z"],
      [SQUARE, ["LINESTRING (0 0, 1 1)", "LINESTRING (0 0, 1"], "MIDPOINT", "argument breaklines[1]: WKT"],
      [["LINESTRING Z (0 0 0, 1 1 1)"], [], "MIDPOINT", "points[0]: it has a line or a polygon"],
      [["POINT Z (1e300 0 0)"], [], "MIDPOINT", "points[0]: the coordinate 1e+300 is not within"],
      [["POINT Z (0 1 0)"], ["LINESTRING (0 0, 1 0)"], "MIDPOINT", "a breakline has no Z"],
      [SQUARE, [], "middle", 'split_point_finder must be NONENCROACHING or MIDPOINT, not "middle".'],
    ];
    for (const [points, lines, finder, message] of refusals) {
      await expect(mesh(spark, points, lines, 0, 0, finder)).rejects.toThrow(message);
    }
  });
});

it("degenerate surveys give the same sound meshes and samples on both tiers, byte for byte", async () => {
  const inputs = fc.sample(tinInputs, { seed: 11, numRuns: 120 });
  const rows = inputs.map(({ points, lines }, id) => {
    const [x, y] = points[0] ?? [0, 0];
    const isExact = id % 4 > 0;
    return {
      id,
      points: points.map((point) => `POINT Z (${point.join(" ")})`),
      lines: lines.map(
        (line, i) =>
          `LINESTRING (${line.map((at) => at.slice(0, isExact || i > 0 || points.length < 30 ? 3 : 2).join(" "))})`,
      ),
      tolerance: isExact ? 0 : 0.05,
      finder: id % 2 ? "MIDPOINT" : "NONENCROACHING",
      mode: id % 3 ? "conforming" : "constrained",
      origin: `POINT (${x - 2.25} ${y - 2.25})`,
    };
  });
  const texts = t.array(t.string);
  const schema = {
    id: t.int,
    points: texts,
    lines: texts,
    tolerance: t.double,
    finder: t.string,
    mode: t.string,
    origin: t.string,
  };
  const results = [];
  for (const tier of TIERS) {
    const frame = (await sessionOn(tier)).createDataFrame(rows, schema);
    const survey = (c) => [c.points, c.lines, c.tolerance, c.tolerance, c.finder] as const;
    results.push([
      await frame
        .lateral((c) => gbx.st_triangulate(...survey(c), c.mode))
        .select("id", "triangle")
        .collect(),
      await frame
        .lateral((c) => gbx.st_interpolateelevationgeom(...survey(c), c.origin, 9, 9, 0.5, 0.5, c.mode))
        .select("id", "elevation_point")
        .collect(),
    ]);
  }
  const digest = (found) => found.map((row) => `${row.id} ${headerOf(Object.values(row)[1], 200)}`);
  expect(results[1].map(digest)).toEqual(results[0].map(digest));
  expect(results[0][1].length).toBeGreaterThan(1000);

  for (const [id, { points, lines }] of inputs.entries()) {
    const given = [...points, ...lines.flat()];
    if (rows[id].tolerance > 0 || given.length === 0 || hullArea(given) === 0n) continue;
    const triangles = results[1][0].filter((row) => row.id === id).map(({ triangle }) => cornersOf(triangle));
    const stray = 2 ** -40 * Math.max(...given.flatMap(([x, y]) => [Math.abs(x), Math.abs(y)]));
    expect([triangles.length > 0, meshFaults(triangles, lines, rows[id].mode === "conforming", stray)]).toEqual([
      true,
      [],
    ]);
  }
});

describe("gbx_st_interpolateelevationbbox", () => {
  onEachTier("samples a plane at the cells' centres, column by column and upward, with the SRID", async (spark) => {
    const call =
      "gbx_st_interpolateelevationbbox(masspoints, breaklines, 0.0, 0.01, 'NONENCROACHING', 530000, 180000, 531000, 181000, 100, 100, 27700, 'constrained')";
    const points = await values(spark.sql(`SELECT ${call} AS elev_point FROM ${SURVEY}`));
    expect([points.length, headerOf(points[0], 9)]).toEqual([10_000, "01010000a0346c0000"]);
    const faults = points.map(pointOf).filter(([x, y, z], n) => {
      return (
        x !== 530_005 + 10 * Math.floor(n / 100) ||
        y !== 180_005 + 10 * (n % 100) ||
        Math.abs(z - heightAt(x, y)) > 1e-12
      );
    });
    expect(faults).toEqual([]);
  });

  onEachTier("streams more than SQL may hold, and refuses a bad size before it reads a point", async (spark) => {
    const sampled = (points: string[], box: number[], width: number, height: number) =>
      spark
        .range(1)
        .lateral(() => gbx.st_interpolateelevationbbox(points, null, 0, 0, "MIDPOINT", ...box, width, height, 0));
    expect(await sampled(SQUARE, [0, 0, 10, 10], 2500, 2000).count()).toBe(5_000_000);
    const refused = (box: number[], width: number, height: number) =>
      expect(sampled(["bad"], box, width, height).count()).rejects;
    await refused([0, 0, 1, 1], 0, 5).toThrow("width_px and height_px must be at least 1, but are 0 and 5.");
    await refused([0, 0, 1, 1], 2 ** 31 - 1, 2 ** 31 - 1).toThrow("the limit is 1,000,000,000");
    await refused([1, 0, 0, 1], 5, 5).toThrow("the box 1, 0, 0, 1 must be finite, with xmin below xmax");
  });
});

describe("gbx_st_interpolateelevationgeom", () => {
  onEachTier(
    "steps from a corner in either direction, and keeps the hull's edge but nothing outside it",
    async (spark) => {
      const call =
        "gbx_st_interpolateelevationgeom(masspoints, breaklines, 0.0, 0.01, 'NONENCROACHING', gbx_st_point(530000, 181000), 100, 100, 10.0, -10.0, 'constrained')";
      const points = await values(spark.sql(`SELECT ${call} AS elev_point FROM ${SURVEY}`));
      expect([points.length, headerOf(points[0], 5), pointOf(points[1])]).toEqual([
        10_000,
        "01e9030000",
        [530_005, 180_985, expect.closeTo(heightAt(530_005, 180_985), 12)],
      ]);
      const edge = (cell: number) =>
        spark
          .range(1)
          .lateral(() =>
            gbx.st_interpolateelevationgeom(
              SQUARE,
              [],
              0,
              0,
              "MIDPOINT",
              F.lit("SRID=3857;POINT (5 -5)"),
              2,
              3,
              cell,
              10,
            ),
          );
      const kept = await values(edge(10).select("elevation_point"));
      expect([headerOf(kept[0], 9), ...kept.map(pointOf)]).toEqual(["01010000a0110f0000", [10, 0, 0], [10, 10, 10]]);
      await expect(edge(0).count()).rejects.toThrow("cell_x and cell_y must be finite and not 0, but are 0 and 10.");
    },
  );

  onEachTier("takes Spark's own GEOMETRY, where the server has it", async (spark) => {
    const wrap = (wkt: string) => (isBefore(spark, "4.2") ? wkt : `st_geomfromwkb(gbx_st_aswkb(${wkt}))`);
    const points = SQUARE.map((wkt) => wrap(`'${wkt}'`)).join(", ");
    const call = `gbx_st_interpolateelevationgeom(array(${points}), NULL, 0, 0, 'MIDPOINT', ${wrap("'POINT (0 0)'")}, 1, 1, 4, 6)`;
    expect((await values(spark.sql(`SELECT ${call}`))).map(pointOf)).toEqual([[2, 3, 3]]);
  });
});

describeWithSampleData("a lidar raster", () => {
  let raster: { corner: number[]; pixels: number[][] };
  beforeAll(async () => {
    raster = await withPeers(
      `import numpy, rasterio
with rasterio.open(given) as file:
    heights = file.read(1)
    rows, columns = numpy.nonzero(numpy.random.default_rng(1).random(heights.shape) < 0.04)
    pixels = numpy.column_stack([*file.xy(rows, columns), heights[rows, columns]]).tolist()
    print(json.dumps(dict(corner=[file.bounds.left, file.bounds.top], pixels=pixels)))`,
      samplePath("raster/dom1_32_356_5699_1_nw_2020.tif"),
    );
  });

  onEachTier("comes back exactly at the pixels that it was sampled at", async (spark) => {
    const pixels = spark.createDataFrame(
      raster.pixels.map(([x, y, z]) => ({ x, y, z })),
      { x: t.double, y: t.double, z: t.double },
    );
    const known = pixels.select((c) => ({ point: gbx.st_point(c.x, c.y, c.z) }));
    const samples = known
      .agg((c) => ({ points: F.collect_list(c.point) }))
      .lateral((c) =>
        gbx.st_interpolateelevationgeom(
          c.points,
          null,
          0.01,
          0.01,
          "MIDPOINT",
          gbx.st_point(...raster.corner),
          1000,
          1000,
          1,
          -1,
        ),
      )
      .select((c) => ({ point: c.elevation_point }));
    expect(raster.pixels.length).toBeGreaterThan(39_000);
    expect(await samples.join(known, "point").count()).toBe(raster.pixels.length);
  });
});
