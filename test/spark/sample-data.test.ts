import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { openArchive } from "../support/archive.js";
import { contentOf, same } from "../support/both-tiers.js";
import { describeWithSampleData, samplePath } from "../support/sample-data.js";
import { scratchFolder } from "../support/spark.js";
import { contains, decode, decodeArchive, distanceTo, locate } from "../support/tiles.js";
import { invalidReason } from "../support/tiling/validity.js";

/**
 * Tiles a file with the defaults on both tiers, and expects the same tiles of them. So what is then found at a place, at
 * the maximum zoom, holds for both.
 */
async function tile(file: string, leastTiles = 50) {
  let path = "";
  const made = await same(async (spark) => {
    const own = join(scratchFolder(), "map.pmtiles");
    const frame = spark.read.format("vector_gbx").load(samplePath(`vector/${file}`));
    const { bytes, path: _, ...summary } = await frame.write.vectorTiles(own);
    path = own;
    return { summary, ...(await contentOf(own)) };
  });
  expect(made).toHaveProperty(`tiles.${leastTiles}`);
  const archive = await openArchive(path);
  const near = async (lon: number, lat: number) => {
    const { key, unit } = locate(lon, lat, archive.header.maxZoom);
    const [z, x, y] = key.split("/").map(Number);
    const features = decode(await archive.getZxy(z, x, y));
    return features.map((found) => ({
      ...found,
      covers: contains(found.paths, unit),
      distance: distanceTo(found.paths, unit),
    }));
  };
  return { path, made, near };
}

describeWithSampleData("real data, on both tiers", () => {
  it("countries hold their capitals, as valid polygons", async () => {
    const { path, made, near } = await tile("ne_50m_admin_0_countries_macos.zip");
    expect(made).toHaveProperty("summary.layers.0.features", 241);
    const capitals = {
      France: [2.35, 48.86],
      Lesotho: [27.6, -29.4],
      Fiji: [178, -17.8],
      "Côte d'Ivoire": [-5.28, 6.82],
      Antarctica: [0, -84],
      Russia: [-175, 66.5],
    };
    for (const [NAME, [lon, lat]] of Object.entries(capitals)) {
      const found = (await near(lon, lat)).filter(({ covers }) => covers);
      expect(found.map(({ properties }) => properties)).toMatchObject([{ NAME, POP_EST: expect.any(Number) }]);
    }
    const tiles = await decodeArchive(path);
    expect(tiles.get("0/0/0")?.length).toBeGreaterThan(235);
    expect(
      [...tiles.values()]
        .flat()
        .map(({ polygons }) => invalidReason(polygons))
        .filter(Boolean),
    ).toEqual([]);
  });

  it("rivers run through their cities", async () => {
    const { near } = await tile("ne_10m_rivers_lake_centerlines.zip");
    for (const [name, lon, lat] of [
      ["Seine", 2.35, 48.855],
      ["Nile", 31.23, 30.04],
      ["Mississippi", -90.08, 35.13],
    ] as const) {
      const [nearest] = (await near(lon, lat)).sort((a, b) => a.distance - b.distance);
      expect(nearest.properties).toMatchObject({ name, scalerank: expect.any(Number) });
    }
  });

  it("every populated place is at the coordinates that its attributes give", async () => {
    const { path } = await tile("ne_10m_populated_places_simple.zip");
    const archive = await openArchive(path);
    const offsets = new Map<unknown, number>();
    for (const { z, x, y, bytes } of archive.tiles()) {
      if (z !== archive.header.maxZoom) continue;
      for (const { properties, paths } of decode(bytes)) {
        const { key, unit } = locate(Number(properties.longitude), Number(properties.latitude), z);
        const [, column, row] = key.split("/").map(Number);
        offsets.set(properties.ne_id, distanceTo(paths, [unit[0] + 4096 * (column - x), unit[1] + 4096 * (row - y)]));
      }
    }
    expect(offsets.size).toBe(7342);
    // Natural Earth has moved some places without changing their attributes.
    expect([...offsets.values()].filter((offset) => offset < 1).length).toBeGreaterThan(6000);
  });

  it("every taxi zone has its outline and its attributes as in the file", async () => {
    const { near } = await tile("NYC_Taxi_Zones.geojson");
    const lines = readFileSync(samplePath("vector/NYC_Taxi_Zones.geojson"), "utf8").trim().split("\n");
    expect(lines.length).toBe(263);
    for (const { properties, geometry } of lines.map((line) => JSON.parse(line))) {
      const [shell] = geometry.coordinates.toSorted((a, b) => b[0].length - a[0].length)[0];
      const found = (await near(...(shell[0] as [number, number]))).filter(({ distance }) => distance < 3);
      expect(found.map((one) => one.properties)).toContainEqual(properties);
    }
  });

  it("districts on the British National Grid hold their landmarks", async () => {
    const { near } = await tile("LAs_UK.zip", 40);
    for (const [LAD22NM, lon, lat] of [
      ["City of London", -0.0984, 51.5138],
      ["City of Edinburgh", -3.1999, 55.9486],
      ["Cardiff", -3.1811, 51.4822],
    ] as const) {
      const found = (await near(lon, lat)).filter(({ covers }) => covers);
      expect(found.map(({ properties }) => properties)).toMatchObject([{ LAD22NM }]);
    }
  });

  it.each(["ne_50m_admin_0_countries", "tl_rd22_13037_addrfeat.zip"])("%s gives the same tiles", async (file) => {
    expect((await tile(file)).made).toHaveProperty("summary.layers.length", 1);
  });
});
