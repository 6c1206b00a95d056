import { type CrsDescription, describeCrs } from "../../client/catalogue/stages.js";
import { SpatialReference } from "../gdal/spatial-reference.js";
import { implementAnswer } from "./stage-kernel.js";

const described = (crs: SpatialReference): CrsDescription => ({
  esriWkt: crs.wkt("WKT1_ESRI"),
  projJson: crs.projJson(),
  code: crs.code(),
});

export const crsStages = [implementAnswer(describeCrs, ({ crs }) => SpatialReference.using(crs, described))];
