import type { Position } from "geojson";
import { describe, expect, it } from "vitest";
import { type Shape, writeShapefile } from "../../support/vector/shapefile.js";
import { ringText, square, upTo } from "./fixtures.js";
import { read, scratch } from "./reading.js";

const { path } = scratch();

async function geometryOf(geometry: Shape | null, asWKB = false): Promise<unknown> {
  const shp = writeShapefile(path("shape"), { fields: [], features: [{ geometry }] });
  return (await read("shapefile", shp, { asWKB })).rows[0].geom_0;
}

/** From text such as "0 0, 1 1 | 2 2, 3 3", where the bar divides parts. */
const partsOf = (text: string) =>
  text.split("|").map((part) => part.split(",").map((p) => p.trim().split(" ").map(Number)));
const polygon = (...parts: Position[][]) => geometryOf({ shapeType: 5, parts });
const polygonText = (...rings: Position[][]) => `(${rings.map(ringText).join(", ")})`;
const hole = (from: number, to: number) => square(from, to).toReversed();

describe("shape types", () => {
  it.each([
    [1, "1.5 -2", "POINT (1.5 -2)"],
    [11, "1 2 3", "POINT Z (1 2 3)"],
    [11, "1 2 3 4", "POINT ZM (1 2 3 4)"],
    [11, "1 2 3 -1e39", "POINT Z (1 2 3)"],
    [21, "1 2 4", "POINT M (1 2 4)"],
    [8, "1 2", "MULTIPOINT ((1 2))"],
    [18, "1 2 3, 4 5 6", "MULTIPOINT Z ((1 2 3), (4 5 6))"],
    [3, "0 0, 1 1", "LINESTRING (0 0, 1 1)"],
    [3, "0 0, 1 1 | 2 2, 3 3", "MULTILINESTRING ((0 0, 1 1), (2 2, 3 3))"],
    [13, "0 0 7 1, 1 1 8 -1e39", "LINESTRING ZM (0 0 7 1, 1 1 8 NaN)"],
    [23, "0 0 5, 1 1 6", "LINESTRING M (0 0 5, 1 1 6)"],
    [15, "0 0 1, 0 1 2, 1 1 3, 0 0 1", "POLYGON Z ((0 0 1, 0 1 2, 1 1 3, 0 0 1))"],
    [5, "0 0, 0 1, 1 1", "POLYGON ((0 0, 0 1, 1 1, 0 0))"],
  ])("reads type %i with %s", async (shapeType, parts, wkt) => {
    expect(await geometryOf({ shapeType, parts: partsOf(parts) })).toBe(wkt);
  });

  it("writes little-endian ISO WKB", async () => {
    const [one, two, three] = ["000000000000f03f", "0000000000000040", "0000000000000840"];
    expect(await geometryOf({ shapeType: 11, parts: [[[1, 2, 3]]] }, true)).toBe(`01e9030000${one}${two}${three}`);
  });

  it("gives NULL for a null shape, and for one with no vertices", async () => {
    expect(await geometryOf(null)).toBeNull();
    expect(await polygon()).toBeNull();
  });

  it("makes a multipolygon of a multipatch's strips, fans and rings", async () => {
    const corners = "0 0 0, 0 1 1, 1 0 2, 1 1 3";
    const [outer, inner] = ["0 0 0, 0 9 0, 9 9 0, 0 0 0", "1 5 0, 2 6 0, 1 6 0, 1 5 0"];
    const parts = partsOf([corners, corners, outer, inner, outer].join("|"));
    const polygons = [
      "((0 0 0, 0 1 1, 1 0 2, 0 0 0))",
      "((0 1 1, 1 0 2, 1 1 3, 0 1 1))",
      "((0 0 0, 0 1 1, 1 0 2, 0 0 0))",
      "((0 0 0, 1 0 2, 1 1 3, 0 0 0))",
      `((${outer}), (${inner}))`,
      `((${outer}))`,
    ];
    const wkt = await geometryOf({ shapeType: 31, parts, partTypes: [0, 1, 2, 3, 5] });
    expect(wkt).toBe(`MULTIPOLYGON Z (${polygons.join(", ")})`);
  });
});

describe("rings", () => {
  it("puts each hole in the smallest shell around it, whatever their order", async () => {
    const [land, lake, island, pond] = [square(0, 9), hole(1, 8), square(2, 7), hole(3, 6)];
    expect(await polygon(pond, land, island, lake)).toBe(
      `MULTIPOLYGON (${polygonText(land, lake)}, ${polygonText(island, pond)})`,
    );
  });

  it("goes by the shell's outline, not by its box", async () => {
    const [corner, block] = partsOf("0 0, 0 10, 1 10, 1 1, 10 1, 10 0, 0 0 | 2 2, 2 20, 20 20, 20 2, 2 2");
    expect(await polygon(corner, hole(4, 5), block)).toBe(
      `MULTIPOLYGON (${polygonText(corner)}, ${polygonText(block, hole(4, 5))})`,
    );
  });

  it("keeps a hole whose every vertex touches its shell", async () => {
    const [diamond] = partsOf("2 0, 4 2, 2 4, 0 2, 2 0");
    expect(await polygon(diamond, square(0, 4))).toBe(`POLYGON ${polygonText(square(0, 4), diamond)}`);
  });

  it("goes by nesting where the rings run the other way", async () => {
    expect(await polygon(square(1, 2), hole(0, 3), hole(5, 6))).toBe(
      `MULTIPOLYGON (${polygonText(hole(0, 3), square(1, 2))}, ${polygonText(hole(5, 6))})`,
    );
  });

  it("finds the holes at every height of a long shell", async () => {
    const circle = upTo(5000).map((i) => [
      1000 * Math.sin((i * Math.PI) / 2500),
      1000 * Math.cos((i * Math.PI) / 2500),
    ]);
    const shell = [...circle, circle[0]];
    const holes = upTo(140).map((i) => hole(10 * i - 700, 10 * i - 695));
    expect(await polygon(...holes, shell)).toBe(`POLYGON ${polygonText(shell, ...holes)}`);
    expect(await polygon(shell, hole(800, 810))).toMatch(/^MULTIPOLYGON/);
  });
});
