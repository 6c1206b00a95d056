import { join } from "node:path";
import { expect, it } from "vitest";
import { t } from "../../client/index.js";
import { withPeers } from "../support/python-peers.js";
import { describeWithSampleData, samplePath } from "../support/sample-data.js";
import { feature, onEachTier, scratchFolder, sessionOn, TIERS } from "../support/spark.js";
import { contains, decodeArchive, locate } from "../support/tiles.js";
import { writeShapefile } from "../support/vector/shapefile.js";

const newPath = () => join(scratchFolder(), "map.pmtiles");

/** The features of the tile at a place, and whether each covers it. */
function near(tiles, zoom: number, lon: number, lat: number) {
  const { key, unit } = locate(lon, lat, zoom);
  return (tiles.get(key) ?? []).map(({ properties, paths }) => ({
    ...properties,
    covers: contains(paths, unit),
  }));
}

onEachTier("each row is reprojected from its own CRS, to where pyproj puts it", async (spark) => {
  const places = [
    ["27700", -0.1276, 51.5072],
    ["2263", -73.9857, 40.7484],
    ["2193", 174.7762, -41.2865],
    ["4301", 139.7671, 35.6812],
    ["4807", 2.2945, 48.8584],
    ["102100", 18.4241, -33.9249],
    ["+proj=aea +lat_1=20 +lat_2=60 +lon_0=-96 +datum=WGS84", -87.6298, 41.8781],
  ] as const;
  const rows = await withPeers<object[]>(
    `import pyproj
def row(crs, lon, lat):
    full = {"102100": "ESRI:102100"}.get(crs, f"EPSG:{crs}" if crs.isdigit() else crs)
    x, y = pyproj.Transformer.from_crs(4326, full, always_xy=True).transform(lon, lat)
    return dict(name=crs, g=f"POINT ({x} {y})", g_srid=crs if crs.isdigit() else "0", g_srid_proj=crs)
print(json.dumps([row(*place) for place in given]))`,
    places,
  );
  const path = newPath();
  const schema = { name: t.string, g: t.string, g_srid: t.string, g_srid_proj: t.string };
  await spark.createDataFrame(rows, schema).write.vectorTiles(path, { minZoom: 14, maxZoom: 14, buffer: 0 });
  const tiles = await decodeArchive(path);
  for (const [name, lon, lat] of places) {
    const { key, unit } = locate(lon, lat, 14);
    const [{ properties, paths }] = tiles.get(key);
    expect(properties).toEqual({ name });
    expect(Math.hypot(paths[0][0][0] - unit[0], paths[0][0][1] - unit[1]), name).toBeLessThan(2);
  }
});

it("a geometry's companions are known in any case", async () => {
  const path = newPath();
  // The edge of Web Mercator is at 20,037,508 m, so this is 45° east.
  const frame = (await sessionOn("heavyweight")).sql(
    "SELECT 'POINT (5009377 0)' AS GEOM, 3857 AS GEOM_SRID, 'a' AS NAME",
  );
  await frame.write.vectorTiles(path, { maxZoom: 0 });
  expect((await decodeArchive(path)).get("0/0/0")).toMatchObject([
    { properties: { NAME: "a" }, paths: [[[2560, 2048]]] },
  ]);
});

it("shapes across 180°, around a pole and as wide as the world cover what they should, alike on both tiers", async () => {
  const box = (x0, y0, x1, y1) => `(${x0} ${y0}, ${x1} ${y0}, ${x1} ${y1}, ${x0} ${y1}, ${x0} ${y0})`;
  const edge = 20037508.342789244;
  const rows = [
    // Mercator about 150° east, so this runs from 170° east to 170° west, and its hole from 175° to 172° west.
    { name: "across", g: `SRID=3832;POLYGON (${box(2226390, 0, 4452780, 2e6)}, ${box(3896182, 5e5, 4230141, 1e6)})` },
    { name: "polar", g: `SRID=3031;POLYGON (${box(-3e6, -3e6, 3e6, 3e6)}, ${box(-1e6, -1e6, 1e6, 1e6)})` },
    { name: "belt", g: `SRID=3857;POLYGON (${box(-edge, 6e6, edge, 8e6)})` },
  ];
  const archives = [];
  for (const tier of TIERS) {
    const path = newPath();
    await (await sessionOn(tier)).createDataFrame(rows).write.vectorTiles(path, { geometry: "g", maxZoom: 2 });
    archives.push(await decodeArchive(path));
  }
  const at = (lon, lat) => near(archives[0], 2, lon, lat).flatMap(({ name, covers }) => (covers ? name : []));
  expect([at(175, 5), at(-178, 5), at(-173.5, 7), at(10, 5), at(-165, 5)]).toEqual([
    ["across"],
    ["across"],
    [],
    [],
    [],
  ]);
  // A square's side is nearer the pole than its corner is.
  expect([at(45, -55), at(1, -55), at(45, -80), at(1, -84)]).toEqual([["polar"], [], [], []]);
  for (const lon of [-179.5, -100, 1, 100, 179.5]) expect([at(lon, -70), at(lon, 52)]).toEqual([["polar"], ["belt"]]);
  expect(archives[1]).toEqual(archives[0]);
});

onEachTier("a CRS that is missing or wrong is an error that names the file, and crs corrects it", async (spark) => {
  const write = (prj?: string, crs?: string) => {
    const features = [feature("Point", [651409, 313177])];
    const shp = writeShapefile(join(scratchFolder(), "towns"), { features, fields: [{ name: "N", type: "N" }], prj });
    return spark.read.format("shapefile_gbx").load(shp).write.vectorTiles(newPath(), { crs, maxZoom: 0 });
  };
  const site = 'LOCAL_CS["Site grid",UNIT["Meter",1]]';
  await expect(write()).rejects.toThrow(/towns\.shp: coordinates reach x = 651409, y = 313177.*Pass their CRS/);
  await expect(write(site)).rejects.toThrow(/towns\.shp: no way is known from "Site grid"/);
  await expect(write(site, "EPSG:1")).rejects.toThrow("the CRS EPSG:1 is not known");
  // The Ordnance Survey's own worked example, a water tower at 52.658 N, 1.716 E.
  const [west, south, east, north] = (await write(site, "EPSG:27700")).bounds;
  expect((west + east) / 2).toBeCloseTo(1.716, 3);
  expect((south + north) / 2).toBeCloseTo(52.658, 3);
});

describeWithSampleData("districts in the British National Grid", () => {
  onEachTier("hold their towns", async (spark) => {
    const path = newPath();
    const districts = spark.read.format("shapefile_gbx").load(samplePath("vector/LAs_UK.zip"));
    await districts.write.vectorTiles(path, { minZoom: 8, maxZoom: 8 });
    const tiles = await decodeArchive(path);
    const towns = {
      "City of London": [-0.0918, 51.5155],
      "City of Edinburgh": [-3.1883, 55.9533],
      Belfast: [-5.93, 54.597],
      "Shetland Islands": [-1.25, 60.2],
    };
    for (const [name, [lon, lat]] of Object.entries(towns)) {
      expect(
        near(tiles, 8, lon, lat)
          .filter(({ covers }) => covers)
          .map(Object.values),
      ).toEqual([expect.arrayContaining([name])]);
    }
  });
});
