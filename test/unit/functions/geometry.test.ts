import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { functionsByName } from "../../../client/catalogue/signatures.js";
import { packagePath } from "../../../client/package-root.js";
import { Struct, type Value } from "../../../udf-runtime/columns/value.js";
import { Caller } from "../../../udf-runtime/functions/caller.js";
import { functionBindings } from "../../../udf-runtime/functions/kernels.js";
import { InputError } from "../../../udf-runtime/input-error.js";
import { geometryForms } from "../../support/vector/geometry-forms.js";

function call(name: string, ...args: Value[]): Value {
  const [binding] = functionBindings.filter(({ declaration }) => declaration === functionsByName.get(name));
  const result = new Caller(binding).value(args) as Value;
  return result instanceof Uint8Array ? Buffer.from(result) : result;
}

function toValue(json: unknown): Value {
  if (typeof json === "number") return Number.isInteger(json) ? BigInt(json) : json;
  if (typeof json === "string" || json === null) return json;
  if (Array.isArray(json)) return json.map(toValue);
  const { double, struct } = json as { double?: string; struct?: unknown[] };
  return struct ? new Struct([], struct.map(toValue)) : Number(double);
}

/** The heavyweight tier's tests read the same cases, which holds the tiers to the same words. */
const refusals: { name: string; args: unknown[]; message: string }[] = JSON.parse(
  readFileSync(packagePath("jvm-bridge", "src", "test", "resources", "geometry-refusals.json"), "utf8"),
);

it.each(refusals)("$name says: $message", ({ name, args, message }) => {
  expect(() => call(name, ...args.map(toValue))).toThrow(new InputError(message));
});

it("a geometry survives text, and an SRID set and taken off", async () => {
  for (const { wkt, iso } of await geometryForms(300)) {
    const hex = (geometry: Value) => (call("gbx_st_aswkb", geometry) as Buffer).toString("hex");
    expect(hex(call("gbx_st_astext", wkt))).toBe(iso);
    const tagged = call("gbx_st_setsrid", wkt, 2n ** 31n - 1n);
    expect([hex(tagged), call("gbx_st_srid", tagged)]).toEqual([iso, 2 ** 31 - 1]);
    expect(call("gbx_st_setsrid", tagged, 0n)).toEqual(Buffer.from(iso, "hex"));
  }
});

const finite = fc.double({ noNaN: true, noDefaultInfinity: true }).filter((number) => !Object.is(number, -0));

it("a point gives back the numbers that made it", () => {
  const property = fc.property(finite, finite, fc.option(finite), (...xyz) => {
    const point = call("gbx_st_point", ...xyz);
    expect(["x", "y", "z"].map((axis) => call(`gbx_st_${axis}`, point))).toEqual(xyz);
  });
  fc.assert(property, { seed: 1 });
});

it("legacy polygons keep every ring and height, through GeoJSON and back", () => {
  const ring = fc.array(fc.tuple(finite, finite, finite), { minLength: 3 }).map((open) => [...open, open[0]]);
  const polygons = fc.array(fc.array(ring, { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 3 });
  const property = fc.property(polygons, (coordinates) => {
    const fields = [6n, 0n, coordinates.map(([shell]) => shell), coordinates.map((rings) => rings.slice(1))];
    const wkb = call("gbx_st_legacyaswkb", new Struct([], fields));
    const text = call("gbx_st_asgeojson", wkb);
    expect(text).toBe(JSON.stringify({ type: "MultiPolygon", coordinates }));
    expect(call("gbx_st_aswkb", call("gbx_st_fromgeojson", text))).toEqual(wkb);
  });
  fc.assert(property, { seed: 1 });
});
