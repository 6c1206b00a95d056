import { isUtf8 } from "node:buffer";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { epochDay } from "../../../udf-runtime/text/dates.js";
import { readDecimal } from "../../../udf-runtime/text/decimal-cursor.js";
import { sequenceLength } from "../../../udf-runtime/text/utf8.js";

const runs = { seed: 1, numRuns: 20_000 };

function readsLikeNumber(text: string): boolean {
  const cursor = { bytes: Buffer.from(`${text}7`), at: 0 };
  return Object.is(readDecimal(cursor, text.length), Number(text)) && cursor.at === text.length;
}

describe("decimals", () => {
  it("are the nearest double, for any digits", () => {
    fc.assert(fc.property(fc.stringMatching(/^-?\d{1,17}(\.\d{1,24})?([eE][+-]?\d{1,3})?$/), readsLikeNumber), runs);
  });

  it("are the nearest double at and next to a tie", () => {
    // Doubles from 2^46 to 2^47 are 1/64 apart, so an odd number of 128ths lies halfway between two.
    const whole = fc.integer({ min: 2 ** 46, max: 2 ** 47 - 1 });
    const nearTie = fc.tuple(whole, fc.nat(63), fc.integer({ min: -1, max: 1 })).map(([units, step, off]) => {
      const fraction = BigInt(2 * step + 1) * 78125n * 10n ** 8n + BigInt(off);
      return `${units}.${String(fraction).padStart(15, "0")}`;
    });
    fc.assert(fc.property(nearTie, readsLikeNumber), runs);
  });

  it.each(["", "-", ".", "e5", "x"])("are not found in %j", (text) => {
    const cursor = { bytes: Buffer.from(text), at: 0 };
    expect([readDecimal(cursor, text.length), cursor.at]).toEqual([Number.NaN, 0]);
  });
});

it("counts days as Date does", () => {
  const agrees = (day: number) => {
    const date = new Date(day * 86_400_000);
    return epochDay(date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()) === day;
  };
  fc.assert(fc.property(fc.integer({ min: -719_162, max: 2_932_896 }), agrees), runs);
});

it("accepts the UTF-8 sequences that Node does", () => {
  for (let lead = 0x80; lead <= 0xff; lead++) {
    for (let second = 0; second <= 0xff; second++) {
      const bytes = Buffer.from([lead, second, 0x80, 0xbf]);
      const length = [2, 3, 4].find((count) => isUtf8(bytes.subarray(0, count))) ?? 0;
      expect(sequenceLength(bytes, 0, 4)).toBe(length);
    }
  }
});
