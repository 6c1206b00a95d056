import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  areaOf,
  box,
  contains,
  decode,
  distanceTo,
  inTiles,
  locate,
  totalArea,
  wktPath,
  wktPolygon,
} from "../../support/tiles.js";
import { tileLocally } from "../../support/tiling/local-tiler.js";
import { invalidReason } from "../../support/tiling/validity.js";

const seeded = { seed: 20261220, numRuns: 60 };
const fraction = fc.integer({ min: 0, max: 1e6 }).map((value) => value / 1e6);
const place = fc.tuple(fraction, fraction).map(([u, v]) => [340 * u - 170, 150 * v - 75]);

/** A ring that every ray from its centre crosses once, and so is simple. */
const star = fc
  .tuple(place, fraction, fc.array(fraction, { minLength: 5, maxLength: 40 }))
  .map(([[lon, lat], size, radii]) =>
    radii.map((radius, i) => {
      const [angle, length] = [(2 * Math.PI * i) / radii.length, (0.2 + 9 * size) * (0.3 + 0.7 * radius)];
      return [lon + length * Math.cos(angle), lat + length * Math.sin(angle)];
    }),
  );

const featuresAt = (tiles: Map<string, Uint8Array>, lon: number, lat: number, zoom: number) => {
  const { key, unit } = locate(lon, lat, zoom);
  return decode(tiles.get(key)).filter(({ paths }) => contains(paths, unit));
};

describe("points", () => {
  it("land on the Web Mercator grid at every zoom up to 24", () => {
    fc.assert(
      fc.property(place, ([lon, lat]) => {
        const { tiles } = tileLocally([`POINT (${lon} ${lat})`], { maxZoom: 24, buffer: 0 });
        expect(tiles.size).toBe(25);
        for (let zoom = 0; zoom <= 24; zoom++) {
          const { key, unit } = locate(lon, lat, zoom);
          expect(distanceTo(decode(tiles.get(key))[0].paths, unit)).toBeLessThan(0.71);
        }
      }),
      seeded,
    );
  });

  it("are repeated in the buffer of a neighbouring tile", () => {
    const { tiles } = tileLocally(["POINT (1 40)"], { minZoom: 1, maxZoom: 1 });
    // One degree is 4096 / 180 units at zoom 1.
    expect([...tiles].map(([key, tile]) => [key, decode(tile)[0].paths[0][0][0]]).sort()).toEqual([
      ["1/0/0", 4119],
      ["1/1/0", 23],
    ]);
  });

  it.each([
    ["the north pole", "POINT (10 90)", "2/2/0", [455, 0]],
    ["the south pole", "POINT (10 -90)", "2/2/3", [455, 4096]],
    ["180° east", "POINT (180 0)", "2/3/2", [4096, 0]],
    ["190° east", "POINT (190 0)", "2/0/2", [455, 0]],
    ["350° east", "POINT (350 0)", "2/1/2", [3641, 0]],
    ["190° west", "POINT (-190 0)", "2/3/2", [3641, 0]],
  ])("at %s are clamped or wrapped", (_, wkt, key, unit) => {
    const { tiles } = tileLocally([wkt], { minZoom: 2, maxZoom: 2, buffer: 0 });
    expect([...tiles].map(([found, tile]) => [found, decode(tile)[0].paths])).toEqual([[key, [[unit]]]]);
  });
});

describe("lines", () => {
  it("pass within the tolerance of every place along them, and nowhere else", () => {
    fc.assert(
      fc.property(star, fc.integer({ min: 3, max: 7 }), (path, zoom) => {
        const { tiles } = tileLocally([`LINESTRING ${wktPath(path)}`], { maxZoom: 7 });
        const exact = path.map(([lon, lat]) => inTiles(lon, lat, zoom).map((value) => value * 4096));
        for (const [lon, lat] of path) {
          const { key, unit } = locate(lon, lat, zoom);
          expect(distanceTo(decode(tiles.get(key))[0].paths, unit)).toBeLessThan(2.8);
        }
        for (const [key, tile] of tiles) {
          const [z, x, y] = key.split("/").map(Number);
          if (z !== zoom) continue;
          const vertices = decode(tile)[0].paths.flat();
          expect(Math.max(...vertices.map(([u, v]) => distanceTo([exact], [x * 4096 + u, y * 4096 + v])))).toBeLessThan(
            1.5,
          );
          expect(vertices.flat().every((value) => value >= -80 && value <= 4176)).toBe(true);
        }
      }),
      seeded,
    );
  });

  it("lose the vertices that stray by less than a unit, unless simplify is 0", () => {
    const wiggle = Array.from({ length: 2001 }, (_, i) => [10 + i / 20, 20 + (i % 2) * 0.06]);
    const count = (simplify: number) =>
      decode(tileLocally([`LINESTRING ${wktPath(wiggle)}`], { maxZoom: 0, simplify }).tiles.get("0/0/0"))[0].paths[0]
        .length;
    expect(count(1)).toBe(2);
    expect(count(0)).toBeGreaterThan(1000);
  });

  it("that cross 180° go on at the other side", () => {
    const { tiles } = tileLocally(["LINESTRING (170 10, 190 10)"], { maxZoom: 0 });
    expect(decode(tiles.get("0/0/0"))[0].paths).toEqual([
      [
        [3982, 1934],
        [4096, 1934],
      ],
      [
        [0, 1934],
        [114, 1934],
      ],
    ]);
  });
});

describe("polygons", () => {
  it("cover what they did, away from their outlines, whichever way their rings run", () => {
    fc.assert(
      fc.property(
        star,
        fc.boolean(),
        fc.boolean(),
        fc.array(fc.tuple(fraction, fraction), { minLength: 30, maxLength: 30 }),
        (shell, flipShell, flipHole, probes) => {
          const [lon, lat] = [0, 1].map((axis) => shell.reduce((sum, vertex) => sum + vertex[axis], 0) / shell.length);
          const hole = box(lon - 0.02, lat - 0.02, lon + 0.02, lat + 0.02);
          fc.pre(hole.every((corner) => contains([shell], corner)));
          const rings = [flipShell ? shell.toReversed() : shell, flipHole ? hole.toReversed() : hole];
          const { tiles } = tileLocally([wktPolygon(...rings)], { maxZoom: 8 });
          for (const zoom of [2, 5, 8]) {
            const exact = rings.map((ring) => [...ring, ring[0]].map(([x, y]) => inTiles(x, y, zoom)));
            for (const [x, y] of [
              [lon, lat],
              ...probes.map(([u, v]) => [lon + 16 * (u - 0.5), lat + 16 * (v - 0.5)]),
            ]) {
              const probe = inTiles(x, y, zoom);
              if (distanceTo(exact, probe) * 4096 > 3)
                expect(featuresAt(tiles, x, y, zoom).length).toBe(Number(contains(exact, probe)));
            }
          }
        },
      ),
      seeded,
    );
  });

  it("are valid and correctly wound however their rings cross", () => {
    const tangle = fc.tuple(
      place,
      fc.constantFrom(0.01, 0.3, 8),
      fc.array(fc.array(fc.tuple(fraction, fraction), { minLength: 3, maxLength: 12 }), { minLength: 1, maxLength: 3 }),
    );
    fc.assert(
      fc.property(tangle, ([[lon, lat], size, rings]) => {
        const wkt = wktPolygon(...rings.map((ring) => ring.map(([u, v]) => [lon + size * u, lat + size * v])));
        const { tiles } = tileLocally([wkt], { maxZoom: 6 });
        expect(tiles.has("0/0/0")).toBe(true);
        for (const { polygons } of [...tiles.values()].flatMap(decode)) {
          expect(invalidReason(polygons)).toBeUndefined();
          expect(polygons.every((polygon) => polygon.every((ring, index) => areaOf(ring) > 0 === (index === 0)))).toBe(
            true,
          );
        }
      }),
      seeded,
    );
  });

  it("keep both halves of a bow tie", () => {
    const { tiles } = tileLocally(["POLYGON ((10 10, 30 30, 30 10, 10 30, 10 10))"], { maxZoom: 3 });
    expect([12, 28, 20].map((lon) => featuresAt(tiles, lon, lon === 20 ? 28 : 20, 3).length)).toEqual([1, 1, 0]);
  });

  it("fill exactly the tiles inside them, and none inside a hole", () => {
    const { tiles } = tileLocally([wktPolygon(box(-180, -90, 180, 90), box(-91, -67, 91, 67))], {
      minZoom: 5,
      maxZoom: 5,
      buffer: 0,
    });
    // The hole spans a little more than the middle half of the world each way.
    expect(tiles.size).toBe(32 * 32 - 16 * 16);
    expect(totalArea(decode(tiles.get("5/3/3")))).toBe(4096 ** 2);
  });

  it("that overlap are all in the tiles that they fill", () => {
    const { tiles } = tileLocally([wktPolygon(box(0, 0, 60, 60)), wktPolygon(box(20, 20, 80, 70)), "POINT (30 30)"], {
      maxZoom: 7,
    });
    const at = (lon: number, lat: number) =>
      decode(tiles.get(locate(lon, lat, 7).key))
        .map(({ properties }) => properties.n)
        .sort();
    expect([at(10, 10), at(45, 45), at(70, 65), at(30, 30), at(70, 5)]).toEqual([[0], [0, 1], [1], [0, 1, 2], []]);
  });

  it.each([
    ["across 180°", box(170, 0, 190, 10), [175, -175], [160, -160, 0]],
    ["across -180°", box(-190, 0, -170, 10), [175, -175], [160, -160, 0]],
    ["wholly past 180°", box(200, 0, 220, 10), [-150], [150, -170, 179]],
    ["from 0° to 360°", box(0, 0, 360, 10), [-179, -1, 1, 179], []],
  ])("%s are wrapped", (_, ring, inside, outside) => {
    const { tiles } = tileLocally([wktPolygon(ring)]);
    for (const zoom of [0, 4]) {
      expect(inside.map((lon) => featuresAt(tiles, lon, 5, zoom).length)).toEqual(inside.map(() => 1));
      expect(outside.flatMap((lon) => featuresAt(tiles, lon, 5, zoom))).toEqual([]);
    }
  });

  it.each([
    ["beyond the map's edge", wktPolygon(box(10, 86, 20, 89))],
    [
      "a sliver",
      wktPolygon([
        [10, 10],
        [40, 10],
        [40, 10.000001],
      ]),
    ],
    [
      "with no area",
      wktPolygon([
        [10, 10],
        [20, 10],
        [30, 10],
      ]),
    ],
    ["a line of no length", "LINESTRING (5 5, 5 5)"],
  ])("%s still show at every zoom", (_, wkt) => {
    const zooms = [...tileLocally([wkt]).tiles.keys()].map((key) => Number(key[0]));
    expect(new Set(zooms)).toEqual(new Set([0, 1, 2, 3, 4]));
  });
});

it("a collection becomes one feature for each kind of part", () => {
  const wkt = `GEOMETRYCOLLECTION (POINT (1 1), LINESTRING (0 0, 9 9), GEOMETRYCOLLECTION (POINT (2 2), ${wktPolygon(box(0, 0, 9, 9))}))`;
  const features = decode(tileLocally([wkt], { maxZoom: 0 }).tiles.get("0/0/0"));
  expect(features.map(({ type, paths }) => [type, paths.length])).toEqual([
    ["polygon", 1],
    ["line", 1],
    ["point", 2],
  ]);
});

it.each([
  ["POINT (651409 313177)", /^input: coordinates reach x = 651409, y = 313177.*look projected/],
  ["POINT (37 -122)", /latitude first/],
])("%s is refused, with the cause", (wkt, message) => {
  expect(() => tileLocally([wkt])).toThrow(message);
});
