import { expect, it, vi } from "vitest";
import { GDAL_MISSING } from "../../../client/catalogue/gdal.js";
import { ExecutionError } from "../../../client/connect/errors.js";
import { GdalSupply } from "../../../client/tiers/gdal-supply.js";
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

it("the client installs GDAL when a failure asks for it, and only then", async () => {
  const failure = (message: string) => new ExecutionError(message, { serverMessage: message });
  const install = vi.fn(async () => {});
  const work = async () => (install.mock.calls.length > 0 ? "done" : Promise.reject(failure(`x ${GDAL_MISSING}`)));
  await expect(new GdalSupply(async () => {}).onDemand(work)).rejects.toThrow(GDAL_MISSING);
  await expect(new GdalSupply(install).onDemand(() => Promise.reject(failure("other")))).rejects.toThrow("other");
  expect(install).not.toHaveBeenCalled();
  expect(await new GdalSupply(install).onDemand(work)).toBe("done");
  expect(await new GdalSupply(() => Promise.reject(new Error("offline"))).offer()).toBe(false);
});
