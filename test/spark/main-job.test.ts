import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { expect } from "vitest";
import { F, gbx, t } from "../../client/index.js";
import { openArchive } from "../support/archive.js";
import { feature, onEachTier, scratchFolder, writeGeoJson } from "../support/spark.js";
import { contains, decodeArchive, distanceTo, locate } from "../support/tiles.js";
import { shapefileParts, WGS84_PRJ } from "../support/vector/shapefile.js";

function writeRoads(folder: string): string {
  const road = (NAME: string, LANES: number, lat: number) =>
    feature(
      "LineString",
      [
        [2, lat],
        [3, lat],
      ],
      { NAME, LANES },
    );
  const parts = shapefileParts({
    features: [road("Rue É", 2, 48), road("Lane", 1, 48.2), road("A6", 6, 48.4)],
    fields: [
      { name: "NAME", type: "C" },
      { name: "LANES", type: "N" },
    ],
    prj: WGS84_PRJ,
    cpg: "UTF-8",
  });
  const path = join(folder, "roads.zip");
  writeFileSync(
    path,
    zipSync(Object.fromEntries(Object.entries(parts).map(([extension, bytes]) => [`roads.${extension}`, bytes]))),
  );
  return path;
}

onEachTier("the pyramid and the writer make a map of a Shapefile", async (spark) => {
  const folder = scratchFolder();
  const zip = writeRoads(folder);
  await spark.read
    .format("shapefile_gbx")
    .schema({ NAME: t.string, LANES: t.int, geom_0: t.binary })
    .load(zip)
    .filter((c) => c.LANES.gt(1))
    .lateral((c) => gbx.st_asmvt_pyramid(c.geom_0, F.struct(c.NAME), 0, 10, "roads"))
    .select((c) => ({ z: c.z, x: c.x, y: c.y, bytes: c.mvt_bytes }))
    .write.format("pmtiles")
    .mode("overwrite")
    .save(join(folder, "roads.pmtiles"));

  const tiles = await decodeArchive(join(folder, "roads.pmtiles"));
  expect(
    tiles
      .get("0/0/0")
      ?.map(({ properties }) => properties.NAME)
      .sort(),
  ).toEqual(["A6", "Rue É"]);
  const { key, unit } = locate(2.5, 48.4, 10);
  expect(distanceTo(tiles.get(key)?.[0].paths ?? [], unit)).toBeLessThan(1);
  expect(await spark.sql(`SELECT count(*) AS n FROM shapefile_ogr.\`${zip}\``).collect()).toEqual([{ n: 3n }]);
});

onEachTier("vectorTiles makes one in a single call", async (spark) => {
  const folder = scratchFolder();
  const path = join(folder, "map.pmtiles");
  const summary = await spark.read
    .format("shapefile_gbx")
    .load(writeRoads(folder))
    .write.vectorTiles(path, { geometry: "geom_0", maxZoom: 12 });

  const { header, metadata } = await openArchive(path);
  expect(header).toMatchObject({
    tileType: 1,
    tileCompression: 2,
    clustered: true,
    minZoom: 0,
    maxZoom: 12,
    minLon: 2,
    minLat: 48,
    maxLon: 3,
    maxLat: 48.4,
  });
  expect(metadata.vector_layers).toEqual([
    { id: "roads", minzoom: 0, maxzoom: 12, fields: { NAME: "String", LANES: "Number" } },
  ]);
  expect(summary).toMatchObject({
    path,
    bytes: readFileSync(path).length,
    tiles: header.numAddressedTiles,
    layers: [{ name: "roads", features: 3 }],
    losses: [],
  });
  expect((await decodeArchive(path)).get("3/4/2")?.map(({ properties }) => properties)).toEqual([
    { NAME: "Rue É", LANES: 2 },
    { NAME: "Lane", LANES: 1 },
    { NAME: "A6", LANES: 6 },
  ]);
  expect(readdirSync(folder).sort()).toEqual(["map.pmtiles", "roads.zip"]);
});

onEachTier("several frames are the layers of one archive, and a huge feature is shared among tasks", async (spark) => {
  const folder = scratchFolder();
  const circle = Array.from({ length: 30_001 }, (_, i) => [
    20 * Math.cos((i * Math.PI) / 15_000),
    20 * Math.sin((i * Math.PI) / 15_000),
  ]);
  const disc = spark.read
    .format("geojson_gbx")
    .load(writeGeoJson(join(folder, "disc.geojson"), [feature("Polygon", [circle], { big: true })]));
  const dots = spark.sql("SELECT * FROM VALUES (7L, 'POINT (5 5)'), (8L, NULL) AS t(id, geom)");
  const path = join(folder, "both.pmtiles");
  const summary = await spark.writeVectorTiles(
    path,
    [disc.toLayer(), dots.toLayer({ layer: "dots", id: "id", include: [] })],
    { maxZoom: 8 },
  );

  expect(summary?.layers).toEqual([
    { name: "disc", features: 1, withoutGeometry: 0 },
    { name: "dots", features: 1, withoutGeometry: 1 },
  ]);
  expect(summary?.distinctTiles).toBeLessThan((summary?.tiles ?? 0) / 2);
  const tiles = await decodeArchive(path);
  expect(tiles.get(locate(5, 5, 8).key)).toMatchObject([
    { layer: "disc", properties: { big: true } },
    { layer: "dots", id: 7, properties: {} },
  ]);
  for (let degrees = 0; degrees < 360; degrees += 5) {
    const covering = [19.9, 20.1].map((radius) => {
      const { key, unit } = locate(
        radius * Math.cos((degrees * Math.PI) / 180),
        radius * Math.sin((degrees * Math.PI) / 180),
        8,
      );
      return (tiles.get(key) ?? []).filter(({ paths }) => contains(paths, unit)).length;
    });
    expect(covering).toEqual([1, 0]);
  }
});
