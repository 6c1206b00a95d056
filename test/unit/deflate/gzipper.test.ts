import { createHash } from "node:crypto";
import { gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, it } from "vitest";
import { Gzipper } from "../../../udf-runtime/deflate/gzipper.js";
import { HuffmanCode } from "../../../udf-runtime/deflate/huffman-code.js";

const noise = (length: number, seed = 0): Buffer =>
  createHash("shake128", { outputLength: length }).update(`${seed}`).digest();

const gzipper = new Gzipper();
const comesBack = (bytes: Buffer): boolean => gunzipSync(gzipper.compress(bytes)).equals(bytes);

it("zlib reads back any mix of noise, narrow alphabets and repeats", () => {
  const stretch = fc
    .tuple(
      fc.integer({ min: 0, max: 9000 }),
      fc.constantFrom(1, 2, 5, 40, 256),
      fc.integer({ min: 1, max: 30 }),
      fc.nat(3),
    )
    .map(([length, alphabet, repeats, seed]) => {
      const once = Buffer.from(noise(Math.floor(length / repeats), seed).map((byte) => byte % alphabet));
      return Buffer.concat(Array(repeats).fill(once));
    });
  fc.assert(
    fc.property(fc.array(stretch, { maxLength: 20, size: "max" }), (all) => comesBack(Buffer.concat(all))),
    { seed: 3, numRuns: 150 },
  );
});

it("zlib reads back every short length, and matches at the limits of length and distance", () => {
  for (let length = 0; length < 600; length++) {
    expect([comesBack(noise(length)), comesBack(Buffer.alloc(length, 7))]).toEqual([true, true]);
  }
  for (const distance of [32_767, 32_768, 32_769]) {
    expect(comesBack(Buffer.concat([noise(300), Buffer.alloc(distance - 300), noise(300)]))).toBe(true);
  }
});

it("a code is complete and within its limit, however skewed the counts", () => {
  const code = new HuffmanCode(30, 15);
  for (let symbol = 0; symbol < 30; symbol++) code.counts[symbol] = Math.ceil(1.62 ** symbol);
  code.fit();
  expect(Math.max(...code.lengths)).toBeLessThanOrEqual(15);
  expect([...code.lengths].reduce((sum, length) => sum + 2 ** -length, 0)).toBe(1);
});

it("the result does not depend on what was compressed before", () => {
  const text = Buffer.from("the same tile, the same tile");
  gzipper.compress(Buffer.concat([text, text]));
  expect(Buffer.from(gzipper.compress(text))).toEqual(Buffer.from(new Gzipper().compress(text)));
});

it("is about as small as zlib's quickest level, and hardly swells noise", () => {
  const rows = Buffer.from([...noise(20_000)].map((byte, id) => `{"id":${id},"kind":"k${byte % 9}"}`).join());
  expect(gzipper.compress(rows).length).toBeLessThan(1.15 * gzipSync(rows, { level: 1 }).length);
  expect(gzipper.compress(noise(100_000)).length).toBeLessThan(100_100);
});
