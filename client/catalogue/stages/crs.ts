/** What only GDAL knows of a CRS. */

import { stage } from "../declarations.js";
import { t } from "../types.js";

export interface CrsDescription {
  /** As a Shapefile's .prj has it. */
  readonly esriWkt: string;
  readonly projJson: string;
  /** Such as `EPSG:27700`, where the CRS is a known one. */
  readonly code?: string;
}

/** `crs` is a code such as `EPSG:27700`, WKT, PROJJSON or PROJ.4 text. Gives one `CrsDescription`. */
export const describeCrs = stage<{ crs: string }>()("describe_crs", { json: t.string });
