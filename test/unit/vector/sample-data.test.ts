import { createHash } from "node:crypto";
import { expect, it } from "vitest";
import { describeWithSampleData, samplePath } from "../../support/sample-data.js";
import { read } from "./reading.js";

describeWithSampleData("real files", () => {
  // Counts and digests are from pyogrio 0.13 on GDAL 3.12. A digest covers the text columns and then the WKB in hex.
  it.each([
    ["ne_50m_admin_0_countries", 241, 94, "4326", "dc25631c9047efb1"],
    ["ne_50m_admin_0_countries_macos.zip", 241, 94, "4326", "dc25631c9047efb1"],
    ["ne_10m_rivers_lake_centerlines.zip", 1473, 38, "4326", "b6a8f3437a8a8be9"],
    ["ne_10m_populated_places_simple.zip", 7342, 31, "4326", "238756e3bd185d8f"],
    ["tl_rd22_13037_addrfeat.zip", 1070, 25, "4269", "3504f9671782df96"],
    ["LAs_UK.zip", 374, 7, "0", "51c8a61eb4840cbc"],
    ["NYC_Taxi_Zones.geojson", 263, 6, "4326", "1e23d29ca046287d"],
  ])("%s has what GDAL finds in it", async (name, rows, attributes, srid, digest) => {
    const format = name.endsWith(".geojson") ? "geojson" : "shapefile";
    const table = await read(format, samplePath(`vector/${name}`), { asWKB: true });
    const hash = createHash("sha256");
    for (const field of table.plan.fields.slice(0, -2)) {
      if (field.type.kind === "string" || field.type.kind === "binary")
        hash.update(table.column(field.name).join("\n"));
    }
    expect([table.rows.length, table.schema.length, table.rows[0].geom_0_srid]).toEqual([rows, attributes, srid]);
    expect(hash.digest("hex").slice(0, 16)).toBe(digest);
  });
});
