import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { bareCluster, onEachClusterTier } from "../support/cluster/bare-cluster.js";
import { descendantsOf } from "../support/processes.js";
import { withPeers } from "../support/python-peers.js";
import { runGbx, scratchFolder } from "../support/spark.js";
import { decodeArchive, locate } from "../support/tiles.js";

const MAKE = `
import numpy as np, pyogrio.raw, pyproj, rasterio, shapely
from rasterio.transform import from_origin
x, y = pyproj.Transformer.from_crs(4326, 27700, always_xy=True).transform(-0.1276, 51.5072)
points = shapely.to_wkb(shapely.points([x], [y]))
pyogrio.raw.write(given + "/towns.gpkg", points, [np.array(["London"], object)], ["name"], geometry_type="Point", crs="EPSG:27700")
with rasterio.open(given + "/scene.tif", "w", "GTiff", 3, 2, 1, "EPSG:32633", from_origin(500000, 4000000, 10, 10), "int16") as out:
    out.write(np.array([[[1, 2, 3], [4, 5, 15]]], "int16"))
`;

/** The files of GDAL and what it stands on, and Node, that a process has mapped. */
function loadedBy(pid: number): string[] {
  const files = readFileSync(`/proc/${pid}/maps`, "utf8").match(/\/.*/g) ?? [];
  return [...new Set(files)].filter((file) => /\/(node|lib(gdal|proj|geos|tiff|sqlite3|netcdf)\b[^/]*)$/.test(file));
}

onEachClusterTier("workers read a GeoPackage and a raster with the GDAL that they are sent", async (spark, tier) => {
  const folder = scratchFolder();
  await withPeers(MAKE, folder);
  const map = join(folder, "towns.pmtiles");
  await spark.read.format("gpkg_gbx").load(join(folder, "towns.gpkg")).write.vectorTiles(map, { maxZoom: 14 });
  expect((await decodeArchive(map)).get(locate(-0.1276, 51.5072, 14).key)).toMatchObject([
    { properties: { name: "London" } },
  ]);
  const scene = `gtiff_gbx.\`${join(folder, "scene.tif")}\``;
  expect(
    await spark.sql(`SELECT gbx_rst_avg(tile) AS mean, gbx_rst_srid(tile) AS srid FROM ${scene}`).collect(),
  ).toEqual([{ mean: [5], srid: 32633 }]);

  const { pid, workerDir } = await bareCluster();
  const mark = tier === "lightweight" ? "gbx-sidecar" : "CoarseGrainedExecutorBackend";
  const workers = descendantsOf(pid).filter(({ command }) => command.includes(mark));
  const loaded = workers.flatMap((worker) => loadedBy(worker.pid));
  expect(loaded.filter((file) => !file.startsWith(workerDir))).toEqual([]);
  const wanted = [/-vector-.*\/libgdal/, /-raster-.*\/libgdal/, /-raster-.*\/libproj/];
  if (tier === "lightweight") wanted.push(/-node-.*\/bin\/node/);
  for (const pattern of wanted) expect(loaded).toContainEqual(expect.stringMatching(pattern));
});

it("the tiers and the executors share one private copy of each", async () => {
  const { workerDir } = await bareCluster();
  const own = join(workerDir, `gbx-connect-${process.getuid?.()}`);
  expect(statSync(own).mode & 0o777).toBe(0o700);
  const copies = readdirSync(own, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  expect(copies.map(({ name }) => /^[0-9a-f]{16}-(\w+)-/.exec(name)?.[1]).sort()).toEqual(["node", "raster", "vector"]);
});

it("gbx doctor says what the workers have been sent", async () => {
  const { workerDir, remoteOfSession } = await bareCluster();
  const remote = remoteOfSession("lightweight");
  const { status, stdout, stderr } = await runGbx(["doctor", "--tier", "lightweight", "--remote", remote]);
  expect([status, stdout.includes("FAIL")], stdout).toEqual([0, false]);
  expect(stdout).toMatch(/ok {4}Workers: Node 22\.\S+ on linux-\w+, sent by the client/);
  expect(stdout).toContain(`ok    Rasters: GDAL 3.10.3 in ${workerDir}/`);
  expect(stdout).toContain("ok    Object stores: s3://, abfss://, gs://\n");
  expect(stderr).toMatch(/Sending Node \S+ to the workers/);
  expect(stdout + stderr).not.toContain(/token=(\w+)/.exec(remote)?.[1]);
});

it("and what they lack, which fails it only if that is needed", async () => {
  const remote = (await bareCluster()).remoteOfSession("heavyweight");
  const [right, wrong] = await Promise.all(
    [remote, remote.replace("token=", "token=x")].map((each) =>
      runGbx(["doctor", "--tier", "heavyweight", "--remote", each]),
    ),
  );
  expect(right).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/no {4}s3:\/\/: the connector hadoop-aws is not/),
  });
  expect(wrong).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/FAIL {2}Connecting: .* refused the credentials/),
  });
});
