import { expect, it } from "vitest";
import { shortWkt } from "../../../client/display/table/short-wkt.js";
import { geometryForms } from "../../support/vector/geometry-forms.js";

const forms = await geometryForms(300);

/** Its words, brackets and numbers, the last to eight digits. */
const tokensOf = (wkt = ""): (string | number)[] =>
  (wkt.match(/[-\d][-+.\de]*|[A-Z]+|[(),…]/g) ?? []).map((token) =>
    /^[-\d]/.test(token) ? Number(Number(token).toPrecision(8)) : token,
  );

it("says what GEOS says of a geometry, in each form of WKB", () => {
  for (const { wkt, binary } of forms) {
    for (const [hex, srid] of binary) {
      const text = shortWkt(Buffer.from(hex, "hex"), Infinity);
      expect(tokensOf(text)).toEqual(tokensOf(srid ? `SRID=${srid};${wkt}` : wkt));
    }
  }
});

it("stops after a vertex, and takes nothing else for a geometry", () => {
  for (const { iso } of forms) {
    const bytes = Buffer.from(iso, "hex");
    const whole = shortWkt(bytes, Infinity) ?? "";
    expect(shortWkt(bytes, 0)).toBe(whole.replace(/, .*/, ", …"));
    expect(shortWkt(bytes.subarray(0, -1), Infinity)).toBeUndefined();
    expect(shortWkt(Buffer.concat([bytes, Buffer.of(0)]), Infinity)).toBeUndefined();
  }
});
