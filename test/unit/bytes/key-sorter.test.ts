import fc from "fast-check";
import { expect, it } from "vitest";
import { KeySorter } from "../../../udf-runtime/bytes/key-sorter.js";

it("sorts as the array's own sort does, by unsigned keys and then by the comparison", () => {
  const sorter = new KeySorter();
  const keys = fc.array(fc.integer(), { maxLength: 300, size: "max" });
  fc.assert(
    fc.property(keys, fc.constantFrom(-1, 0xff00, 0x80000003 | 0, 0), fc.boolean(), (drawn, mask, descends) => {
      const given = drawn.map((key) => key & mask);
      const items = Int32Array.from(given.keys());
      sorter.reserve(given.length).set(given);
      sorter.sort(items, given.length, descends ? (a, b) => b - a : undefined);
      const expected = [...given.keys()].sort((a, b) => (given[a] >>> 0) - (given[b] >>> 0) || (descends ? b - a : 0));
      expect([...items]).toEqual(expected);
    }),
    { seed: 5 },
  );
});
