/** The options of the vector writers. */

import type { Options } from "../declarations.js";

const layer = {
  geomCol: {
    kind: "string",
    doc:
      "The geometry column. By default it is the first with a `_srid` companion, else the first GEOMETRY, else one " +
      "named like `geom` or `wkt`.",
  },
  sridCol: {
    kind: "string",
    doc:
      "The column of EPSG codes, as STRING or INT, with 0 for an unknown CRS. By default it is `<geomCol>_srid`. " +
      "Plain WKB and WKT need it, since they hold no SRID.",
  },
  projCol: {
    kind: "string",
    doc: "The column of PROJ.4 text or WKT, used where the code is 0. By default it is `<geomCol>_srid_proj`.",
  },
  geometryType: {
    kind: "string",
    doc:
      "The layer's type, such as `MultiPolygon`, `Point Z` or `Unknown`. A row of another type is an error. By " +
      "default it comes from all the rows.",
  },
  layerName: { kind: "string", doc: "The layer's name. By default it is the output's, or `layer` in a geodatabase." },
} as const satisfies Options;

const single = {
  ...layer,
  driverName: { kind: "string", aliases: ["driver"], doc: "GDAL's name for the format, such as `FlatGeobuf`." },
  fileName: { kind: "string", doc: "The output's name, with the save path as its folder." },
} as const satisfies Options;

const zippable = {
  ...single,
  zip: {
    kind: "boolean",
    doc: "Writes a Shapefile or a geodatabase as one zip. A name that ends in `.zip` does so too.",
  },
} as const satisfies Options;

export const writeOptions = {
  vector: zippable,
  shapefile: zippable,
  geojson: single,
  geojsonl: {
    ...layer,
    maxRecordsPerFile: {
      kind: "int",
      min: 0,
      doc: "The most features in one file. By default, or with 0, there is no limit.",
    },
  },
  gpkg: single,
  file_gdb: zippable,
} as const satisfies Readonly<Record<string, Options>>;
