/** The C functions of GDAL's raster build that the kernels share. */

import { cFunctions, type Pointer } from "../gdal/library.js";
import { textsAt } from "../gdal/memory.js";

export const c = cFunctions(
  {
    GDALOpenEx: ["pointer", "text", "int", "texts", "texts", "texts"],
    GDALClose: ["int", "pointer"],
    GDALCreate: ["pointer", "pointer", "text", "int", "int", "int", "int", "texts"],
    GDALCreateCopy: ["pointer", "pointer", "text", "pointer", "int", "texts", "pointer", "pointer"],
    GDALGetDriverByName: ["pointer", "text"],
    GDALGetDatasetDriver: ["pointer", "pointer"],
    GDALGetDriverShortName: ["text", "pointer"],
    GDALGetMetadata: ["pointer", "pointer", "text"],
    GDALGetMetadataItem: ["text", "pointer", "text", "text"],
    GDALGetRasterXSize: ["int", "pointer"],
    GDALGetRasterYSize: ["int", "pointer"],
    GDALGetRasterCount: ["int", "pointer"],
    GDALGetRasterBand: ["pointer", "pointer", "int"],
    GDALGetGeoTransform: ["int", "pointer", "pointer"],
    GDALSetGeoTransform: ["int", "pointer", "pointer"],
    GDALGetProjectionRef: ["text", "pointer"],
    GDALSetProjection: ["int", "pointer", "text"],
    GDALCreateDatasetMaskBand: ["int", "pointer", "int"],
    GDALGetRasterDataType: ["int", "pointer"],
    GDALGetDataTypeName: ["text", "int"],
    GDALGetDataTypeByName: ["int", "text"],
    GDALGetDataTypeSizeBytes: ["int", "int"],
    GDALGetRasterNoDataValue: ["double", "pointer", "pointer"],
    GDALSetRasterNoDataValue: ["int", "pointer", "double"],
    GDALGetRasterColorInterpretation: ["int", "pointer"],
    GDALGetRasterColorTable: ["pointer", "pointer"],
    GDALGetMaskFlags: ["int", "pointer"],
    GDALGetMaskBand: ["pointer", "pointer"],
    GDALRasterIO: ["int", "pointer", "int", "int", "int", "int", "int", "pointer", "int", "int", "int", "int", "int"],
    GDALCopyWords: ["void", "pointer", "int", "int", "pointer", "int", "int", "int"],
    VSIFileFromMemBuffer: ["pointer", "text", "pointer", "int64", "int"],
    VSIGetMemFileBuffer: ["pointer", "text", "pointer", "int"],
    VSIFCloseL: ["int", "pointer"],
    VSIMkdir: ["int", "text", "int"],
    VSIRmdirRecursive: ["int", "text"],
  },
  "raster",
);

/** The tags of a dataset or a band, in one domain. */
export function tagsOf(handle: Pointer, domain: string | null = null): Map<string, string> {
  const tags = new Map<string, string>();
  for (const text of textsAt(c.GDALGetMetadata(handle, domain))) {
    const equals = text.indexOf("=");
    if (equals > 0) tags.set(text.slice(0, equals), text.slice(equals + 1));
  }
  return tags;
}
