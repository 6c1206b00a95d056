import { expect, it, vi } from "vitest";
import { writeShapefile } from "../../support/vector/shapefile.js";
import { read, refusal, scratch } from "./reading.js";

const { path, write } = scratch();
vi.stubEnv("GBX_GDAL", path("no-gdal"));

it("only what needs GDAL fails without it, and says how to get it", async () => {
  const prj = 'PROJCS["Grid",UNIT["m",1]]';
  const features = [{ type: "Feature", properties: {}, geometry: { type: "Point", coordinates: [5e5, 2e5] } }];
  const table = await read("vector", writeShapefile(path("a"), { features, fields: [{ name: "N", type: "N" }], prj }));
  expect(table.rows).toMatchObject([{ geom_0: "POINT (500000 200000)", geom_0_srid: "0", geom_0_srid_proj: prj }]);
  expect(table.plan.lacksGdal).toBe(true);
  expect(await refusal(read("gpkg", write("b.gpkg", "SQLite format 3")))).toMatch(
    /b\.gpkg: reading it needs GDAL.*GBX_GDAL/,
  );
});
