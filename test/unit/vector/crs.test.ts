import { describe, expect, it } from "vitest";
import { crsFromName, crsFromPrj } from "../../../udf-runtime/vector/schema/crs.js";
import { WGS84_PRJ } from "../../support/vector/shapefile.js";

const geographic = (datum: string, meridian = 0, unit = 0.0174532925199433, more = "") =>
  `GEOGCS["x",DATUM["${datum}",SPHEROID["s",6378388.0,297.0,AUTHORITY["EPSG","7022"]]],` +
  `PRIMEM["m",${meridian}],UNIT["u",${unit}]${more}]`;

const WKT2 = `GEOGCRS["WGS 84",
  ENSEMBLE["World Geodetic System 1984 ensemble", MEMBER["a"], ELLIPSOID["WGS 84",6378137,298.257223563]],
  CS[ellipsoidal,2], AXIS["latitude (Lat)",north,ANGLEUNIT["degree",0.0174532925199433]]]`;

describe("a .prj", () => {
  it.each([
    [WGS84_PRJ, "4326", "+datum=WGS84"],
    [WKT2, "4326", "+datum=WGS84"],
    [`${WGS84_PRJ},VERTCS["EGM96",UNIT["Meter",1.0]]`, "4326", "+datum=WGS84"],
    [`COMPD_CS["c",${WGS84_PRJ},VERT_CS["v"]]`, "4326", "+datum=WGS84"],
    [geographic("D_North_American_1983"), "4269", "+datum=NAD83"],
    [geographic("North_American_Datum_1983"), "4269", "+datum=NAD83"],
    [geographic("European_Terrestrial_Reference_System_1989"), "4258", "+ellps=GRS80"],
    [geographic("Geocentric_Datum_of_Australia_1994"), "4283", "+ellps=GRS80"],
    [geographic("GDA2020"), "7844", "+ellps=GRS80"],
    [geographic("D_European_1950"), "0", "+a=6378388.0 +rf=297.0"],
    [geographic("ED50", 0, Math.PI / 180, ',AUTHORITY["EPSG","4230"]'), "4230", "+a=6378388.0 +rf=297.0"],
  ])("in degrees from Greenwich gets PROJ.4 text (%#)", (prj, srid, datum) => {
    expect(crsFromPrj(prj)).toEqual({ srid, proj: `+proj=longlat ${datum} +no_defs` });
  });

  it.each([
    [`PROJCS["UTM",${geographic("WGS_1984", 0, Math.PI / 180, ',AUTHORITY["EPSG","4326"]')},UNIT["Meter",1]]`, "0"],
    [`PROJCS["UTM",${WGS84_PRJ},AUTHORITY["EPSG","32631"]]`, "32631"],
    ['PROJCRS["BNG",BASEGEOGCRS["OSGB36",ID["EPSG",4277]],ID["EPSG",27700]]', "27700"],
    [geographic("WGS_1984", 2.337), "0"],
    [geographic("WGS_1984", 0, Math.PI / 200), "0"],
    [WGS84_PRJ.slice(0, -1), "0"],
    ["A[".repeat(100_000), "0"],
  ])("of any other kind keeps its own text (%#)", (prj, srid) => {
    expect(crsFromPrj(prj)).toEqual({ srid, proj: prj });
  });
});

describe("a CRS name", () => {
  it.each([
    ["urn:ogc:def:crs:OGC:1.3:CRS84", "4326"],
    ["urn:ogc:def:crs:EPSG:6.6:4269", "4269"],
    ["epsg:3857", "3857"],
    ["http://www.opengis.net/def/crs/EPSG/0/25832", "25832"],
    ["http://spatialreference.org/ref/epsg/2263/proj4/", "2263"],
  ])("%s is %s", (name, srid) => {
    expect(crsFromName(name).srid).toBe(srid);
  });

  it("is never taken for longitude and latitude when it is not understood", () => {
    expect(crsFromName("site grid")).toEqual({ srid: "0", proj: "site grid" });
  });
});
