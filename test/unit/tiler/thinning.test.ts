import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { box, decode, inTiles, totalArea, wktPath, wktPolygon } from "../../support/tiles.js";
import { tileLocally } from "../../support/tiling/local-tiler.js";

const grid = (side: number, step: number, shape: (lon: number, lat: number) => string): string[] =>
  Array.from({ length: side * side }, (_, i) => shape(10 + (i % side) * step, 10 + Math.floor(i / side) * step));

const points = grid(100, 0.2, (lon, lat) => `POINT (${lon} ${lat})`);
const houses = grid(100, 0.001, (lon, lat) => wktPolygon(box(lon, lat, lon + 0.0004, lat + 0.0004)));

describe("a tile over the size limit", () => {
  const { tiles, losses } = tileLocally(points, { maxZoom: 2, maxTileBytes: 20_000 });

  it("is thinned to just within it, and the losses say by how much", () => {
    const tile = tiles.get("0/0/0") as Uint8Array;
    expect(tile.length).toBeLessThanOrEqual(20_000);
    expect(tile.length).toBeGreaterThan(19_000);
    expect(losses[0]).toEqual({
      zoom: 0,
      thinnedTiles: 1,
      droppedFeatures: 10_000 - decode(tile).length,
      mergedFeatures: 0,
    });
  });

  it("is thinned evenly", () => {
    const quarters = [0, 0, 0, 0];
    const kept = decode(tiles.get("0/0/0")).map(({ properties }) => Number(properties.n));
    for (const n of kept) quarters[Number(n % 100 >= 50) + 2 * Number(n >= 5000)]++;
    for (const count of quarters) expect(Math.abs(count / kept.length - 0.25)).toBeLessThan(0.05);
  });

  it("is left whole at the maximum zoom, and where nothing may be dropped", () => {
    expect(decode(tiles.get("2/2/1")).length).toBe(10_000);
    expect(losses.map(({ zoom }) => zoom)).toEqual([0, 1]);
    const whole = tileLocally(points, { maxZoom: 1, maxTileBytes: null });
    expect([decode(whole.tiles.get("0/0/0")).length, whole.losses]).toEqual([10_000, []]);
  });

  it("keeps its large features", () => {
    const large = grid(3, 30, (lon, lat) => wktPolygon(box(lon, lat, lon + 60, lat + 10)));
    const tile = tileLocally([...points, ...large], { maxZoom: 1, maxTileBytes: 20_000 }).tiles.get("0/0/0");
    expect(decode(tile).filter(({ type }) => type === "polygon").length).toBe(9);
  });
});

it("a tile past the hard limit is an error that suggests a higher zoom", () => {
  const scatter = Array.from({ length: 50_000 }, (_, i) => [(i % 2) * 300 - 150, (i % 2) * 120 - 60]);
  const lines = Array.from({ length: 170 }, () => `LINESTRING ${wktPath(scatter)}`);
  expect(() => tileLocally(lines, { maxZoom: 0, simplify: 0 })).toThrow(
    /Tile 0\/0\/0 passes the hard limit of 32 MiB.*choose a higher one/,
  );
});

describe("polygons too small to draw", () => {
  const exactArea = (zoom: number): number => {
    const [[left, bottom], [right, top]] = [inTiles(10.05, 10.05, zoom), inTiles(10.0504, 10.0504, zoom)];
    return 10_000 * (right - left) * (bottom - top) * 4096 ** 2;
  };

  it("leave placeholders of about the same total area", () => {
    const { tiles, losses } = tileLocally(houses, { maxZoom: 9, buffer: 0 });
    for (const zoom of [4, 5, 6, 7, 8]) {
      const features = [...tiles].filter(([key]) => key.startsWith(`${zoom}/`)).flatMap(([, tile]) => decode(tile));
      expect(Math.abs(totalArea(features) / exactArea(zoom) - 1)).toBeLessThan(0.1);
      expect(features.length + losses[zoom].mergedFeatures).toBe(10_000);
    }
    expect(decode(tiles.get("0/0/0")).length).toBeGreaterThan(0);
  });

  it("do so when they are scattered too thinly to fill a unit between neighbours", () => {
    const farms = grid(60, 0.3, (lon, lat) => wktPolygon(box(lon, lat, lon + 0.01, lat + 0.01)));
    const trueArea = farms.reduce((sum, farm) => {
      const [lon, lat] = (farm.match(/-?[\d.]+/g) ?? []).map(Number);
      const [[left, bottom], [right, top]] = [inTiles(lon, lat, 0), inTiles(lon + 0.01, lat + 0.01, 0)];
      return sum + (right - left) * (bottom - top) * 4096 ** 2;
    }, 0);
    const { tiles, losses } = tileLocally(farms, { maxZoom: 1, buffer: 0 });
    const features = decode(tiles.get("0/0/0"));
    expect(Math.abs(totalArea(features) - trueArea)).toBeLessThanOrEqual(0.5);
    expect(features.length + losses[0].mergedFeatures).toBe(farms.length);
    expect(tileLocally(farms, { maxZoom: 1, buffer: 0, partitions: 7 }).tiles).toEqual(tiles);
  });

  it("all stay on the map where they are few", () => {
    const islets = grid(10, 3, (lon, lat) => wktPolygon(box(lon, lat, lon + 0.001, lat + 0.001)));
    expect(decode(tileLocally(islets, { maxZoom: 1 }).tiles.get("0/0/0")).length).toBe(100);
  });

  it("do so as the parts of one feature too", () => {
    const { tiles } = tileLocally([`MULTIPOLYGON (${houses.map((house) => house.slice(8)).join(", ")})`], {
      maxZoom: 7,
      buffer: 0,
    });
    const features = [...tiles].filter(([key]) => key.startsWith("6/")).flatMap(([, tile]) => decode(tile));
    expect(Math.abs(totalArea(features) / exactArea(6) - 1)).toBeLessThan(0.15);
  });

  it("each keep their own at the maximum zoom", () => {
    expect(decode(tileLocally(houses, { maxZoom: 0 }).tiles.get("0/0/0")).length).toBe(10_000);
  });
});

it("the tiles do not depend on how the features are partitioned or shared", () => {
  const fraction = fc.integer({ min: 0, max: 1000 }).map((value) => value / 1000);
  const feature = fc
    .tuple(fraction, fraction, fc.constantFrom(0, 0.01, 0.1, 2, 30), fc.boolean())
    .map(([u, v, size, isLine]) => {
      const ring = Array.from({ length: 24 }, (_, i) => [
        20 * u + size * Math.cos(i / 3.82),
        20 * v + size * Math.sin(i / 3.82),
      ]);
      if (size === 0) return `POINT ${wktPath([ring[0]])}`;
      return isLine ? `LINESTRING ${wktPath(ring)}` : wktPolygon(ring);
    });
  fc.assert(
    fc.property(
      fc.array(feature, { minLength: 150, maxLength: 200 }),
      fc.integer({ min: 2, max: 7 }),
      fc.integer({ min: 1, max: 4 }),
      (wkts, partitions, shares) => {
        const options = { maxZoom: 5, maxTileBytes: 1000 };
        const alone = tileLocally(wkts, options);
        expect(alone.losses.some(({ droppedFeatures }) => droppedFeatures > 0)).toBe(true);
        const text = ({ tiles, ...rest }) => ({
          ...rest,
          tiles: [...tiles].map(([key, tile]) => `${key} ${tile.toString("hex")}`).sort(),
        });
        expect(text(tileLocally(wkts, { ...options, partitions, shares }))).toEqual(text(alone));
      },
    ),
    { seed: 7, numRuns: 15 },
  );
});
