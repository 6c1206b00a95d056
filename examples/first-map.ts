/** What `npm start` runs: the counties and states of the United States, from the Census Bureau's public-domain outlines. */

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { connect } from "gbx-connect";
import type { Feature, MultiPolygon, Polygon, Position } from "geojson";
import { feature, mesh } from "topojson-client";
import type { GeometryCollection, Topology } from "topojson-specification";
import { summaryText } from "../client/display/tile-summary.js";

type Atlas = Topology<Record<"counties" | "states", GeometryCollection>>;

/** TopoJSON may join a ring across ±180°. Carrying on past it, to 181° and beyond, says the same in GeoJSON. */
function unjoin(ring: Position[]): void {
  for (let i = 1; i < ring.length; i++) ring[i][0] -= 360 * Math.round((ring[i][0] - ring[i - 1][0]) / 360);
}

const atlas: Atlas = JSON.parse(
  readFileSync(createRequire(import.meta.url).resolve("us-atlas/counties-10m.json"), "utf8"),
);
const counties = feature(atlas, atlas.objects.counties);
for (const { geometry } of counties.features as Feature<Polygon | MultiPolygon>[]) {
  (geometry.type === "Polygon" ? geometry.coordinates : geometry.coordinates.flat()).forEach(unjoin);
}
mkdirSync("out", { recursive: true });
writeFileSync("out/counties.geojson", JSON.stringify(counties));
writeFileSync("out/state-borders.geojson", JSON.stringify(mesh(atlas, atlas.objects.states, (a, b) => a !== b)));

const spark = await connect();
const layers = ["counties", "state-borders"].map((name) =>
  spark.read.format("geojson_gbx").load(`out/${name}.geojson`).toLayer(),
);
const summary = await spark.writeVectorTiles("out/first-map.pmtiles", layers, {
  maxZoom: 8,
  mode: "overwrite",
  metadata: { attribution: "US Census Bureau", center: [-96, 38, 3] },
});
await spark.close();

if (summary) console.log(`${summaryText(summary)}\n\nSee it with: npm run gbx -- view out/first-map.pmtiles`);
