import fc from "fast-check";
import { tileIdToZxy, zxyToTileId } from "pmtiles";
import { expect, test } from "vitest";
import { InputError } from "../../../udf-runtime/input-error.js";
import { type ArchiveDescription, ArchiveWriter } from "../../../udf-runtime/pmtiles/archive-writer.js";
import { MemorySink } from "../../../udf-runtime/pmtiles/memory-sink.js";
import { tileDigest } from "../../../udf-runtime/pmtiles/tile-digest.js";
import { tileId } from "../../../udf-runtime/pmtiles/tile-id.js";
import { openArchive } from "../../support/archive.js";

type Run = [id: number | bigint, runLength: number, text: string];

const MERCATOR_LIMIT = 85.0511288;

async function write(runs: Run[], description: Partial<ArchiveDescription> = {}) {
  const sink = new MemorySink();
  const writer = new ArchiveWriter(sink);
  for (const [id, runLength, text] of runs) {
    const bytes = Buffer.from(text);
    writer.add(BigInt(id), runLength, tileDigest(bytes), bytes);
  }
  const summary = writer.finish({ tileType: 1, tileCompression: 1, metadata: "{}", ...description });
  return { summary, byteLength: sink.bytes.length, ...(await openArchive(sink.bytes)) };
}

const text = (bytes: Uint8Array | undefined) => bytes && Buffer.from(bytes).toString();

test("a digest is the start of SHA-256", () => {
  expect(Buffer.from(tileDigest(Buffer.from("abc"))).toString("hex")).toBe("ba7816bf8f01cfea414140de5dae2223");
});

test("equal tiles are stored once, and consecutive ones become a run", async () => {
  const runs: Run[] = [
    [5, 1, "sea"],
    [6, 2, "sea"],
    [8, 1, "land"],
    [9, 1, "sea"],
    [10, 1, ""],
    [11, 1, "sea"],
  ];
  const { entries, header, metadata, summary, byteLength } = await write(runs, { metadata: '{"name":"Åland"}' });
  expect(entries).toEqual([
    { tileId: 5, runLength: 3, offset: 0, length: 3 },
    { tileId: 8, runLength: 1, offset: 3, length: 4 },
    { tileId: 9, runLength: 1, offset: 0, length: 3 },
    { tileId: 11, runLength: 1, offset: 0, length: 3 },
  ]);
  expect(header).toMatchObject({ specVersion: 3, clustered: true, internalCompression: 2, tileDataLength: 7 });
  expect(header).toMatchObject({ numAddressedTiles: 6, numTileEntries: 4, numTileContents: 2 });
  expect(summary).toMatchObject({ addressedTiles: 6, entries: 4, contents: 2, minZoom: 2, maxZoom: 2, byteLength });
  expect(byteLength).toBe(127 + header.rootDirectoryLength + header.jsonMetadataLength + 7);
  expect(metadata).toEqual({ name: "Åland" });
});

test("any runs read back, with bounds that are the union of their tiles", async () => {
  const step = fc.tuple(fc.nat(40), fc.integer({ min: 1, max: 70 }), fc.constantFrom("a", "bb", "ccc"));
  const property = fc.asyncProperty(fc.nat(30_000), fc.array(step, { minLength: 1 }), async (first, steps) => {
    const runs: Run[] = [];
    const expected: { z: number; x: number; y: number; content: string }[] = [];
    let id = first;
    for (const [gap, runLength, content] of steps) {
      id += gap;
      runs.push([id, runLength, content]);
      for (let i = 0; i < runLength; i++) {
        const [z, x, y] = tileIdToZxy(id++);
        expected.push({ z, x, y, content });
      }
    }
    const { header, tiles } = await write(runs);
    expect([...tiles()].map(({ z, x, y, bytes }) => ({ z, x, y, content: text(bytes) }))).toEqual(expected);
    expect([header.minZoom, header.maxZoom]).toEqual([expected[0].z, expected[expected.length - 1].z]);

    const longitudes = expected.flatMap(({ z, x }) => [x, x + 1].map((edge) => (edge / 2 ** z) * 360 - 180));
    const latitudes = expected.flatMap(({ z, y }) =>
      [y, y + 1].map((edge) => (360 / Math.PI) * Math.atan(Math.exp(Math.PI - (2 * Math.PI * edge) / 2 ** z)) - 90),
    );
    expect(header.minLon).toBeCloseTo(Math.min(...longitudes), 6);
    expect(header.maxLon).toBeCloseTo(Math.max(...longitudes), 6);
    expect(header.minLat).toBeCloseTo(Math.min(...latitudes), 6);
    expect(header.maxLat).toBeCloseTo(Math.max(...latitudes), 6);
  });
  await fc.assert(property, { seed: 3, numRuns: 150 });
});

test.each([9_000, 60_000])("%i scattered tiles go to leaves, and the root stays in the first 16 KiB", async (count) => {
  const gaps = fc.sample(fc.noBias(fc.integer({ min: 1, max: 2 ** 24 })), { seed: 5, numRuns: count });
  let id = 0;
  const runs = gaps.map((gap): Run => {
    id += gap;
    return [id, 1, `tile ${gap % 50_000}`];
  });
  const { header, entries, getZxy } = await write(runs);
  expect(header.leafDirectoryLength).toBeGreaterThan(0);
  expect(header.rootDirectoryOffset + header.rootDirectoryLength).toBeLessThan(16_384);
  expect(header.numTileContents).toBe(new Set(runs.map((run) => run[2])).size);
  expect(entries.map((entry) => entry.tileId)).toEqual(runs.map((run) => run[0]));
  for (const i of [0, 4095, 4096, count - 1]) {
    expect(text(await getZxy(...tileIdToZxy(Number(runs[i][0]))))).toBe(runs[i][2]);
  }
});

test("a run too long for one entry is split, and so is a last run where the highest zoom begins", async () => {
  const deepest = zxyToTileId(16, 0, 0);
  const { entries, summary, getZxy } = await write([[deepest, 4 ** 16, "sea"]]);
  expect(entries.map((entry) => entry.runLength)).toEqual([2 ** 31 - 1, 2 ** 31 - 1, 2]);
  expect(summary.bounds).toEqual([-180, -MERCATOR_LIMIT, 180, MERCATOR_LIMIT]);
  expect(text(await getZxy(16, 65_535, 0))).toBe("sea");
  expect((await write([[0, 21, "sea"]])).entries.map((entry) => entry.tileId)).toEqual([0, 5]);
});

test("the centre is the middle of the bounds at the lowest zoom", async () => {
  const { header } = await write([
    [tileId(1, 1, 0), 1, "a"],
    [tileId(3, 5, 1), 1, "b"],
  ]);
  expect(header).toMatchObject({ minLon: 0, minLat: 0, maxLon: 180, maxLat: MERCATOR_LIMIT });
  expect(header).toMatchObject({ centerLon: 90, centerLat: MERCATOR_LIMIT / 2, centerZoom: 1 });
});

test("the smallest tile has bounds with area", async () => {
  const { header } = await write([[tileId(31, 5, 5), 1, "a"]]);
  expect(header.maxLon).toBeGreaterThan(header.minLon);
  expect(header.maxLat).toBeGreaterThan(header.minLat);
  expect(header.maxZoom).toBe(31);
});

test("what is given is kept", async () => {
  const given = { minZoom: 0, maxZoom: 9, tileType: 2 };
  const { header } = await write([[7, 1, "a"]], { ...given, bounds: [-1.1, -2.2, 3.3, 4.4], center: [-1, 2, 5] });
  expect(header).toMatchObject({ ...given, minLon: -1.1, minLat: -2.2, maxLon: 3.3, maxLat: 4.4 });
  expect(header).toMatchObject({ centerLon: -1, centerLat: 2, centerZoom: 5 });
});

test("bounds of one point are widened, and bounds across 180° span the map", async () => {
  expect((await write([], { bounds: [180, 10, 180, 10] })).summary.bounds).toEqual([179.9999, 9.9999, 180, 10.0001]);
  expect((await write([], { bounds: [170, 0, -170, 5] })).summary.bounds).toEqual([-180, 0, 180, 5]);
  expect((await write([], { bounds: [170, 0, 190, 5] })).summary.bounds).toEqual([-180, 0, 180, 5]);
});

test.each<Partial<ArchiveDescription>>([
  { minZoom: 5, maxZoom: 4 },
  { maxZoom: 32 },
  { bounds: [0, 5, 1, 4] },
  { center: [Number.NaN, 0, 0] },
])("refuses %j", async (description) => {
  await expect(write([], description)).rejects.toThrow(InputError);
});

test("no tiles make an archive that can be read", async () => {
  const { header, tiles, getZxy } = await write([]);
  expect(header).toMatchObject({ numAddressedTiles: 0, minLon: -180, maxLon: 180 });
  expect([...tiles()]).toEqual([]);
  expect(await getZxy(0, 0, 0)).toBeUndefined();
});

test("a tile out of order is refused", async () => {
  const overlapping: Run[] = [
    [5, 2, "a"],
    [6, 1, "b"],
  ];
  await expect(write(overlapping)).rejects.toThrow("Ids must ascend");
});
