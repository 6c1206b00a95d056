/** The files beside a raster that say something of it. */

import { basename, dirname } from "node:path";
import { SIDE_FILE_ENDINGS } from "../../../client/catalogue/raster-files.js";
import { cFunctions } from "../../gdal/library.js";
import { textsAt } from "../../gdal/memory.js";
import { watched } from "../../gdal/reports.js";
import { SpatialReference } from "../../gdal/spatial-reference.js";
import { InputError } from "../../input-error.js";
import { contentOf, exists, namesIn } from "../../stores/any-file.js";
import { StoreError } from "../../stores/stores.js";
import { extensionOf, withoutExtension } from "../../vector/files/file-names.js";
import type { Raster } from "../raster.js";

const c = cFunctions({ GDALGetFileList: ["pointer", "pointer"], CSLDestroy: ["void", "pointer"] }, "raster");

const stemOf = (name: string): string => name.split(".")[0].toLowerCase();

/** Asking GDAL takes longer than reading a small GeoTIFF, so one look at the folder rules most files out. */
export class SideFiles {
  private readonly stems = new Map<string, Set<string> | undefined>();

  mayExist(path: string): boolean {
    const folder = dirname(path);
    if (!this.stems.has(folder)) this.stems.set(folder, stemsIn(folder));
    return this.stems.get(folder)?.has(stemOf(basename(path))) ?? true;
  }
}

function stemsIn(folder: string): Set<string> | undefined {
  const sideFiles = namesIn(folder)?.filter((name) => SIDE_FILE_ENDINGS.includes(extensionOf(name)));
  return sideFiles && new Set(sideFiles.map(stemOf));
}

/** Whether GDAL takes anything from other files. Overviews only repeat what the file has. */
export function leansOnOthers(raster: Raster): boolean {
  const list = watched(() => c.GDALGetFileList(raster.handle));
  const files = textsAt(list).filter((file) => extensionOf(file) !== ".ovr");
  c.CSLDestroy(list);
  return files.length > 1;
}

/** As WKT. Most of GDAL's raster drivers pass a `.prj` by. */
export function crsBeside(path: string): string | undefined {
  const file = [".prj", ".PRJ"].map((ending) => withoutExtension(path) + ending).find(exists);
  if (file === undefined) return undefined;
  try {
    return SpatialReference.using(contentOf(file).toString(), (crs) => crs.wkt("WKT2_2019"));
  } catch (error) {
    if (error instanceof StoreError) throw error;
    throw new InputError(`${file} cannot be read as a CRS. It should hold WKT.`);
  }
}
