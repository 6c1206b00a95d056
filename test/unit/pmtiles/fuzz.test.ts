/** Damaged tiles and archives give a result or an `InputError`. Set GBX_FUZZ_RUNS for a longer run. */

import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../../udf-runtime/input-error.js";
import { LayerSurvey } from "../../../udf-runtime/mvt/layer-survey.js";
import { TileMerger } from "../../../udf-runtime/mvt/tile-merger.js";
import { ArchiveReader } from "../../../udf-runtime/pmtiles/read/archive-reader.js";
import { compressedArchives, nestedArchive } from "../../support/tiling/archive-cases.js";
import { varints } from "../../support/tiling/raw-archive.js";

const RUNS = { seed: 6, numRuns: Number(process.env.GBX_FUZZ_RUNS ?? 3000) };

const field = (number: number, ...parts: Buffer[]): Buffer =>
  Buffer.concat([varints(8 * number + 2, Buffer.concat(parts).length), ...parts]);

/** A layer "a" of extent 4096, with a point whose id is 7 and whose attribute k is "v". */
const TILE = field(
  3,
  field(1, Buffer.from("a")),
  field(2, varints(8, 7, 24, 1), field(2, varints(0, 0)), field(4, varints(9, 50, 34))),
  field(3, Buffer.from("k")),
  field(4, field(1, Buffer.from("v"))),
  varints(40, 4096, 120, 2),
);

/** The bytes with a few runs of them replaced, by others or by a huge number. */
function damaged(whole: Buffer): fc.Arbitrary<Buffer> {
  const bytes = fc.oneof(
    { weight: 4, arbitrary: fc.uint8Array({ minLength: 1, maxLength: 2 }) },
    { weight: 1, arbitrary: fc.constantFrom(31n, 32n, 53n, 63n, 69n).map((bits) => varints(1n << bits)) },
  );
  const edit = fc.tuple(fc.noBias(fc.nat(whole.length - 1)), bytes, fc.option(fc.nat(3), { freq: 2 }));
  return fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) =>
      edits.reduce(
        (before, [at, added, removed]) =>
          Buffer.concat([before.subarray(0, at), added, before.subarray(at + (removed ?? added.length))]),
        whole,
      ),
    );
}

/** Runs `check` on each input, of which some must pass and some be refused. */
async function fuzz(inputs: fc.Arbitrary<Buffer>, check: (bytes: Buffer) => Promise<void>): Promise<void> {
  const outcomes = new Set<string>();
  const outcomeOf = (error: unknown): string => {
    if (error instanceof InputError) return "refused";
    throw error;
  };
  const property = fc.asyncProperty(inputs, async (bytes) => {
    outcomes.add(await check(bytes).then(() => "passed", outcomeOf));
  });
  await fc.assert(property, RUNS);
  expect([...outcomes].sort()).toEqual(["passed", "refused"]);
}

test("a damaged tile is refused, or merges into one that merges again unchanged", () =>
  fuzz(damaged(TILE), async (tile) => {
    new LayerSurvey().addTile(tile, 0);
    const merged = new TileMerger().merge([TILE, tile]);
    expect(new TileMerger().merge([merged]).equals(merged)).toBe(true);
  }));

test("a damaged archive is refused, or gives ascending tiles from inside the file", () =>
  fuzz(fc.oneof(...[nestedArchive(), ...Object.values(compressedArchives)].map(damaged)), async (bytes) => {
    const read = async (start: number, length: number): Promise<Buffer> => {
      expect(start + length).toBeLessThanOrEqual(bytes.length);
      return bytes.subarray(start, start + length);
    };
    const archive = await ArchiveReader.open({ name: "a", size: bytes.length, read });
    let free = 0n;
    await archive.visit({ from: 0n, to: 1n << 63n }, (id, count, { start, length }) => {
      if (id < free || count < 1 || start + length > bytes.length) throw new Error(`Tile ${id} is out of place.`);
      free = id + BigInt(count);
    });
  }));
