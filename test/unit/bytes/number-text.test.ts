import fc from "fast-check";
import { expect, test } from "vitest";
import { ByteWriter } from "../../../udf-runtime/bytes/byte-writer.js";
import { writeNumber } from "../../../udf-runtime/text/exact-decimal.js";

test("every number is written as JavaScript writes it", () => {
  const decimal = fc
    .tuple(fc.maxSafeInteger(), fc.nat(16), fc.nat(9))
    .map(([digits, length, scale]) => Number(`${digits % 10 ** length}e-${scale}`));
  const edges = [0, -0, 1e-7, 1e-6, -1.2345678901234567e-6, 99999999.9999999, 1e8, 10, 0.1 + 0.2];
  const out = new ByteWriter(1);
  const numbers = [...edges, ...fc.sample(fc.oneof(decimal, fc.double()), { seed: 1, numRuns: 20_000 })];
  const texts = numbers.map((value) => {
    out.length = 0;
    writeNumber(value, out);
    return out.written().toString();
  });
  expect(texts).toEqual(numbers.map(String));
});
