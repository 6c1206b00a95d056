import { requireGdal } from "../../gdal/builds.js";
import { Dataset, driverFor, driverNamed } from "../../gdal/dataset.js";
import { checked, watched } from "../../gdal/reports.js";
import { mountStores } from "../../gdal/store-files.js";
import { InputError } from "../../input-error.js";
import { isInStore } from "../../stores/stores.js";
import { MAX_FEATURE_BYTES } from "../limits.js";
import type { OgrFile } from "./ogr-file.js";

/** How to open a file again. */
export interface Opening {
  driver: string;
  /** The driver's own, as `NAME=value`. */
  options: string[];
}

/** A column of WKT is the geometry, and not an attribute as well. */
const CSV_WKT = ["GEOM_POSSIBLE_NAMES=geometry,geom,the_geom,wkt_geom", "KEEP_GEOM_COLUMNS=NO"];
const CSV_LINE = `MAX_LINE_SIZE=${MAX_FEATURE_BYTES}`;
const X_NAMES = ["longitude", "lon", "lng", "long", "x"];
const Y_NAMES = ["latitude", "lat", "y"];

/** What GDAL says of a CSV's cell that its column's type cannot hold. */
const MISFIT = /Invalid value type found in record (\d+) for field (.*)\. This warning/;

export function damagedOgr(file: OgrFile, cause: string, place = ""): string {
  const [, row, column] = MISFIT.exec(cause) ?? [];
  return row
    ? `${file.name}: the value of "${column}" in row ${row} is not of that column's type. Correct it, or leave it blank.`
    : `${file.name}: cannot be read${place} (${cause}). It may be cut short or damaged. Copy or export it again.`;
}

const mountFor = ({ source }: OgrFile): Disposable | undefined =>
  isInStore(source.path) ? mountStores("vector") : undefined;

/** The caller closes it. */
export function openDataset(file: OgrFile, { driver, options }: Opening): Dataset {
  requireGdal(`${file.name}: reading it`);
  return watched((reports) => {
    const dataset = Dataset.open(file.address, driver, options, mountFor(file));
    if (dataset !== undefined && reports.failure === undefined) return dataset;
    dataset?.close();
    throw new InputError(damagedOgr(file, reports.failure ?? `the driver ${driver} finds no vector data in it`));
  });
}

export function withDataset<R>(file: OgrFile, opening: Opening, work: (dataset: Dataset) => R): R {
  const dataset = openDataset(file, opening);
  try {
    return checked(
      (cause) => damagedOgr(file, cause),
      () => work(dataset),
    );
  } finally {
    dataset.close();
  }
}

export function openingFor(file: OgrFile, given: string | undefined): Opening {
  requireGdal(`${file.name}: reading it`);
  const driver = given === undefined ? detected(file) : driverNamed(given);
  if (driver === undefined) throw new InputError(`GDAL has no driver "${given}". Leave out driverName, or correct it.`);
  return driver === "CSV" ? csvOpening(file) : { driver, options: [] };
}

function detected(file: OgrFile): string {
  using _mount = mountFor(file);
  const driver = watched(() => driverFor(file.address));
  if (driver === undefined) {
    throw new InputError(`${file.name}: is in no vector format that GDAL knows. Check the file, or give driverName.`);
  }
  if (driver === "OGR_VRT") {
    throw new InputError(`${file.name}: is a VRT, which opens other files. If you trust it, give driverName OGR_VRT.`);
  }
  return driver;
}

/** A table with no column of WKT may have one of longitudes and one of latitudes. */
function csvOpening(file: OgrFile): Opening {
  const plain = { driver: "CSV", options: [CSV_LINE, ...CSV_WKT] };
  const names = withDataset(file, plain, (dataset) => {
    const [layer] = dataset.layers();
    return layer?.geometryFields().length === 0 ? layer.fields().map(({ name }) => name.toString().toLowerCase()) : [];
  });
  const [x, y] = [X_NAMES, Y_NAMES].map((wanted) => wanted.find((name) => names.includes(name)));
  if (x === undefined || y === undefined) return plain;
  return { ...plain, options: [CSV_LINE, `X_POSSIBLE_NAMES=${x}`, `Y_POSSIBLE_NAMES=${y}`] };
}
