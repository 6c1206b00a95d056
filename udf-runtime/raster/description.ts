/** What a raster says of itself. */

import { InputError } from "../input-error.js";
import { withoutAddresses } from "./memory-folder.js";
import { translate } from "./programs.js";
import { Raster } from "./raster.js";
import { sridOf } from "./raster-crs.js";
import { standardDeviation, statistics } from "./statistics.js";

export function fileMetadata(raster: Raster): Map<string, string> {
  const [first] = raster.bands();
  const srid = sridOf(raster);
  return new Map([
    ["driver", raster.driver],
    ["width", String(raster.width)],
    ["height", String(raster.height)],
    ["count", String(raster.bandCount)],
    ["dtype", first?.type.toLowerCase().replace("byte", "uint8") ?? ""],
    ["crs", srid === null ? raster.crs : `EPSG:${srid}`],
    ["nodata", String(first?.noData ?? "")],
    ...[...raster.tags()].map(([name, value]) => [`tag.${name}`, value] as const),
  ]);
}

/** As JSON, in which a number that is not finite is text. */
export function summary(raster: Raster): string {
  const bands = raster.bands().map((band, index) => {
    const measured = statistics(raster, band);
    const { min, max, mean } = measured;
    return {
      band: index + 1,
      type: band.type,
      noDataValue: band.noData ?? null,
      min,
      max,
      mean,
      stdDev: standardDeviation(raster, band, measured),
    };
  });
  const { driver, width, height, geoTransform } = raster;
  const whole = {
    driverShortName: driver,
    size: [width, height],
    coordinateSystem: { epsg: sridOf(raster) },
    geoTransform,
    bands,
  };
  return JSON.stringify(whole, (_, value) =>
    typeof value === "number" && !Number.isFinite(value) ? String(value) : value,
  );
}

export const subdatasets = (raster: Raster): Map<string, string> =>
  new Map([...raster.tags("SUBDATASETS")].map(([key, value]) => [key, withoutAddresses(value)]));

/** What GDAL opens each subdataset by. */
export const selectorsOf = (raster: Raster): string[] =>
  [...raster.tags("SUBDATASETS")].filter(([key]) => key.endsWith("_NAME")).map(([, selector]) => selector);

/** The last part of a selector, such as a NetCDF variable. */
export const subdatasetName = (selector: string): string =>
  selector.slice(selector.lastIndexOf(":") + 1).replaceAll('"', "");

/** Close it before its container. */
export function openSubdataset(container: Raster, name: string): Raster {
  const selectors = selectorsOf(container);
  const found =
    selectors.find((selector) => subdatasetName(selector).replace(/^\/+/, "") === name) ??
    selectors.find((selector) => name !== "" && withoutAddresses(selector).endsWith(name));
  if (found !== undefined) return Raster.open(found, `${container.name}:${subdatasetName(found)}`);
  // A NetCDF file of one variable opens as that variable.
  const own = container.bands()[0]?.tags().get("NETCDF_VARNAME");
  if (own === name) return translate(container, []);
  const names = own === undefined ? selectors.map(subdatasetName) : [own];
  throw new InputError(
    `${container.name} has no subdataset "${name}". ${names.length > 0 ? `It has: ${names.join(", ")}.` : "It has none."}`,
  );
}
