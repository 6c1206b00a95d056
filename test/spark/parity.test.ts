/** The tiers against each other. What the right answers are is the concern of the other files here. */

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { formats } from "../../client/catalogue/formats.js";
import { functionsByName } from "../../client/catalogue/signatures.js";
import { F, gbx, type Session, type TileOptions } from "../../client/index.js";
import { contentOf, hex, same } from "../support/both-tiers.js";
import { scratchFolder } from "../support/spark.js";
import { wktPath, wktPolygon } from "../support/tiles.js";
import { writeHardVectorFiles } from "../support/vector/hard-vector-files.js";

async function mapOf(frame, options: TileOptions & Record<string, unknown>) {
  const path = join(scratchFolder(), "map.pmtiles");
  const { bytes, path: _, ...summary } = await frame.write.vectorTiles(path, options);
  return { summary, ...(await contentOf(path)) };
}

const fraction = fc.integer({ min: 0, max: 2 ** 30 }).map((value) => value / 2 ** 30);

/** Geometries of every type and size, tangled or not, within a box. */
function geometries(west: number, south: number, width: number, height: number, sizes: number[]) {
  const path = fc
    .tuple(
      fraction,
      fraction,
      fc.constantFrom(...sizes),
      fc.array(fc.tuple(fraction, fraction), { minLength: 3, maxLength: 14 }),
    )
    .map(([u, v, size, steps]) =>
      steps.map(([du, dv]) => [west + u * width + du * size, Math.min(south + height, south + v * height + dv * size)]),
    );
  const simple = fc.oneof(
    path.map(([first]) => `POINT ${wktPath([first])}`),
    path.map((vertices) => `MULTIPOINT ${wktPath(vertices)}`),
    path.map((vertices) => `LINESTRING ${wktPath(vertices)}`),
    path.map((ring) => wktPolygon(ring)),
    path.map((ring) =>
      wktPolygon(
        ring,
        ring.map(([x, y]) => [(x + ring[0][0]) / 2, (y + ring[1][1]) / 2]),
      ),
    ),
  );
  return fc.oneof(
    { arbitrary: simple, weight: 6 },
    fc.array(simple, { minLength: 1, maxLength: 3 }).map((parts) => `GEOMETRYCOLLECTION (${parts})`),
  );
}

/** A frame of seeded features, whose attributes are of every type that a tile takes. */
function features(spark: Session, geometry: fc.Arbitrary<string>, seed: number, count: number) {
  const record = fc.record({
    geom: geometry,
    text: fc.option(fc.string({ unit: "binary", maxLength: 6 })),
    whole: fc.option(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(String)),
    real: fc.option(fc.double().map(String)),
  });
  const rows = fc.sample(record, { seed, numRuns: count }).map((row, n) => ({ ...row, n }));
  return spark.sql(
    `SELECT n, geom, text, whole, real, CAST(real AS FLOAT) AS single, whole > 0 AS flag, CAST(whole AS DECIMAL(25, 3)) AS exact,
       date_from_unix_date(CAST(whole % 700000 AS INT)) AS day, timestamp_micros(whole % 60000000000000000) AS at,
       CAST(timestamp_micros(whole % 1000000000000) AS TIMESTAMP_NTZ) AS local, CAST(text AS BINARY) AS bytes,
       named_struct('list', array(real, NULL), 'map', map(n, text), 'big', whole) AS nested
     FROM (SELECT n, geom, text, CAST(whole AS BIGINT) AS whole, CAST(real AS DOUBLE) AS real
       FROM inline(from_json(:rows, 'array<struct<n: int, geom: string, text: string, whole: string, real: string>>')))`,
    { rows: JSON.stringify(rows) },
  );
}

const ATTRIBUTES = F.expr("struct(n, text, whole, real, single, flag, exact, day, at, local, bytes, nested)");
const WORLD = geometries(-200, -90, 400, 180, [1e-4, 0.02, 1, 40]);

it.each([1, 2])("the pyramid and the archive of its tiles, seed %i", async (seed) => {
  const result = await same(async (spark) => {
    const tiles = features(spark, WORLD, seed, 400).lateral(
      gbx.st_asmvt_pyramid("geom", ATTRIBUTES, 0, 5, "any", seed === 1 ? 4096 : 300, 30 * (seed - 1)),
    );
    const rows = await tiles.select("n", "z", "x", "y", "mvt_bytes").collect();
    const [{ archive }] = await tiles.agg({ archive: gbx.pmtiles_agg("mvt_bytes", "z", "x", "y") }).collect();
    return {
      rows: rows.map(({ n, z, x, y, mvt_bytes }) => `${n} ${z}/${x}/${y} ${hex(mvt_bytes)}`),
      archive: await contentOf(archive as Uint8Array),
    };
  });
  expect(result).toHaveProperty("rows.2400");
});

it("the pyramid at its finest, where one bit of a logarithm can move a vertex", async () => {
  const result = await same(async (spark) => {
    const points = spark.sql(
      "SELECT concat('POINT (', id / 600D - 170, ' ', id / 1200D - 84, ')') AS geom FROM range(200000)",
    );
    return points
      .lateral(gbx.st_asmvt_pyramid("geom", null, 20, 20, "any", 1 << 20))
      .agg({ all: F.expr("bit_xor(xxhash64(x, y, mvt_bytes))"), n: F.count() })
      .collect();
  });
  expect(result).toMatchObject([{ n: 200_000n }]);
});

it("tiles of features in tile coordinates", async () => {
  const result = await same(async (spark) => {
    const groups = features(spark, geometries(-50, -50, 4200, 4200, [1, 6, 500]), 3, 1500).groupBy("n");
    return (
      await groups
        .agg({ mvt: gbx.st_asmvt("geom", ATTRIBUTES) })
        .orderBy("n")
        .collect()
    ).map(({ mvt }) => hex(mvt));
  });
  expect(result).toHaveLength(1500);
});

it.each([
  [4, { maxZoom: 6, maxTileBytes: 8000 }],
  [
    5,
    {
      minZoom: 2,
      maxZoom: 5,
      buffer: 0,
      simplify: 3.5,
      maxTileBytes: Number.POSITIVE_INFINITY,
      id: "n",
      orderBy: (c) => [c.flag, c.text.desc(), c.real],
    },
  ],
])("the main job, seed %i", async (seed, options) => {
  expect(await same((spark) => mapOf(features(spark, WORLD, seed, 1200), options))).toHaveProperty("tiles.500");
});

it("the main job on a town, with the zoom chosen from more features than are sampled", async () => {
  const town = geometries(2, 48, 0.2, 0.2, [1e-5, 3e-4, 0.01]);
  expect(await same((spark) => mapOf(features(spark, town, 6, 5000), { include: ["n"] }))).toHaveProperty("tiles.50");
});

it.each([
  "SELECT gbx_st_asmvt('POINT (1e9 0)', NULL)",
  "SELECT gbx_st_asmvt('POINT (1 1)', named_struct('a', 1), '')",
  "SELECT gbx_st_asmvt('CIRCULARSTRING (0 0, 1 1, 2 0)', NULL)",
  "SELECT gbx_st_asmvt(X'01020000000900000000', NULL)",
  "SELECT gbx_st_asmvt(true, NULL)",
  "SELECT gbx_st_asmvt('POINT (1 1)', named_struct('a', INTERVAL 1 DAY))",
  "SELECT gbx_st_asmvt('POINT (1 1)', named_struct('a', parse_json('1')))",
  "SELECT gbx_st_asmvt('POINT (1 1)', array(1), 2)",
  "SELECT gbx_st_asmvt_pyramid('POINT (1 100)', NULL, 0, 1)",
  "SELECT gbx_st_asmvt_pyramid('POINT (1 1)', NULL, 0, 9223372036854775807)",
  "SELECT gbx_st_asmvt_pyramid('POINT (1 1)', NULL, 0, 1, 'a', 256, 300)",
  "SELECT gbx_st_asmvt_pyramid('SRID=3857;POINT (1 1)', NULL, 0, 1)",
  "SELECT gbx_st_asmvt_pyramid('POLYGON ((0 0, 90 0, 90 60, 0 60, 0 0))', named_struct('a', repeat('x', 1000000)), 6, 7)",
  "SELECT gbx_pmtiles_agg('text', 0, 0, 0)",
  "SELECT gbx_pmtiles_agg(X'01', 3, -1, 0)",
  `SELECT gbx_pmtiles_agg(X'01', 0, 0, 0, '{"bounds": [1, 2, 3]}')`,
  "SELECT gbx_pmtiles_agg(X'1f8b00', 0, 0, 0) FROM range(2)",
  "SELECT gbx_pmtiles_agg(mvt_bytes, z, x, y) FROM range(1, 3), LATERAL gbx_st_asmvt_pyramid('POINT (1 1)', NULL, 0, 0, 'a', id * 256)",
])("the message for %s", async (sql) => {
  expect(await same((spark) => spark.sql(sql).collect())).toEqual({
    failure: expect.stringMatching(/^ExecutionError: gbx_\w+: [^\n]+$/),
  });
});

it.each(writeHardVectorFiles(scratchFolder()))("reading $name", async ({ format, path, options, refusal }) => {
  const result = await same(async (spark) => {
    const frame = spark.read.format(`${format}_gbx`).options(options).load(path);
    return { schema: Object.entries(await frame.schema()), rows: await frame.collect() };
  });
  expect(result).toMatchObject(refusal ? { failure: expect.stringContaining(refusal) } : { rows: expect.any(Array) });
});

it("every entry of the catalogue has cases that run on each tier", () => {
  const sources = readdirSync(import.meta.dirname).map((name) => readFileSync(join(import.meta.dirname, name), "utf8"));
  const cases = sources
    .flatMap((source) => source.split(/^(?=describe\(|onEachTier\(|it[.(])/m))
    .filter((block) => block.includes("onEachTier("));
  const isCalled = (name: string) => cases.some((block) => block.startsWith(`describe("${name}"`));
  const isUsed = (names: readonly string[]) => cases.some((block) => names.some((name) => block.includes(`"${name}"`)));
  expect([...functionsByName.keys()].filter((name) => !isCalled(name))).toEqual([]);
  expect(Object.values(formats).filter(({ names }) => !isUsed(names))).toEqual([]);
});
