import { type CrsDescription, describeCrs } from "../../client/catalogue/stages.js";
import { SpatialReference } from "../gdal/spatial-reference.js";
import { implementStage } from "./stage-kernel.js";

const described = (crs: SpatialReference): CrsDescription => ({
  esriWkt: crs.wkt("WKT1_ESRI"),
  projJson: crs.projJson(),
  code: crs.code(),
});

export const crsStages = [
  implementStage(describeCrs, ({ crs }, _input, output) => {
    output.columns.json.pushText(JSON.stringify(SpatialReference.using(crs, described)));
    output.endRow();
  }),
];
