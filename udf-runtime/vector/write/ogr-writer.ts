/** Has one of GDAL's drivers write spooled parts, a block at a call. */

import { join } from "node:path";
import type { OgrDataset } from "../../../client/catalogue/stages.js";
import { ByteWriter } from "../../bytes/byte-writer.js";
import { requireGdal } from "../../gdal/builds.js";
import { cFunctions, type Pointer, textList } from "../../gdal/library.js";
import { type Reports, watched } from "../../gdal/reports.js";
import { SpatialReference } from "../../gdal/spatial-reference.js";
import { InputError } from "../../input-error.js";
import { ArrowStructs } from "./arrow-structs.js";
import { align, type Block, forEachBlock } from "./block.js";
import { appendAsMulti } from "./to-multi.js";

const c = cFunctions({
  GDALGetDriverByName: ["pointer", "text"],
  GDALCreate: ["pointer", "pointer", "text", "int", "int", "int", "int", "texts"],
  GDALClose: ["int", "pointer"],
  GDALDatasetCreateLayer: ["pointer", "pointer", "text", "pointer", "int", "texts"],
  GDALDatasetTestCapability: ["int", "pointer", "text"],
  GDALDatasetStartTransaction: ["int", "pointer", "int"],
  GDALDatasetCommitTransaction: ["int", "pointer"],
  OGR_L_FindFieldIndex: ["int", "pointer", "text", "int"],
  OGR_L_GetGeomType: ["int", "pointer"],
  OGR_L_CreateFieldFromArrowSchema: ["bool", "pointer", "pointer", "texts"],
  OGR_L_WriteArrowBatch: ["bool", "pointer", "pointer", "pointer", "texts"],
});

const NO_GEOMETRY = 100;

/** Gives GDAL's warnings. */
export function writeOgrDataset(
  dataset: OgrDataset,
  parts: readonly string[],
  folder: string,
  target: string,
): string[] {
  requireGdal(`writing ${target}`);
  return watched((reports) => {
    const writer = new OgrWriter(dataset, target, reports);
    if (dataset.crs === "") writer.write(parts, folder, null);
    else SpatialReference.using(dataset.crs, (crs) => writer.write(parts, folder, crs.handle));
    return reports.warnings;
  });
}

class OgrWriter {
  /** Held here, since an address does not keep it from being collected. */
  private readonly fieldMemory = new ByteWriter();

  constructor(
    private readonly dataset: OgrDataset,
    private readonly target: string,
    private readonly reports: Reports,
  ) {}

  write(parts: readonly string[], folder: string, crs: Pointer | null): void {
    const { driver, name, fileOptions } = this.dataset;
    const file = this.made(
      c.GDALCreate(this.made(c.GDALGetDriverByName(driver)), join(folder, name), 0, 0, 0, 0, textList(fileOptions)),
    );
    let status: number;
    try {
      const layer = this.createLayer(file, crs);
      const hasTransactions = c.GDALDatasetTestCapability(file, "Transactions") !== 0;
      if (hasTransactions) this.check(c.GDALDatasetStartTransaction(file, 0) === 0);
      forEachBlock(parts, this.target, (block) => this.add(layer, block));
      if (hasTransactions) this.check(c.GDALDatasetCommitTransaction(file) === 0);
    } finally {
      status = c.GDALClose(file);
    }
    this.check(status === 0);
  }

  private createLayer(file: Pointer, crs: Pointer | null): Pointer {
    const { layer: name, geometryType, layerOptions, columns, isSpatial, driver } = this.dataset;
    const layer = this.made(c.GDALDatasetCreateLayer(file, name, crs, geometryType, textList(layerOptions)));
    if (isSpatial && c.OGR_L_GetGeomType(layer) === NO_GEOMETRY) {
      throw new InputError(`Cannot write ${this.target}: ${driver} has no place for geometry. Choose another format.`);
    }
    const fields = new ArrowStructs(this.fieldMemory, columns).schemas().columns;
    for (let index = isSpatial ? 1 : 0; index < fields.length; index++) {
      const isAdded = c.OGR_L_CreateFieldFromArrowSchema(layer, fields[index], null);
      // A format may have the field already, as GPX has `name`.
      this.check(isAdded || c.OGR_L_FindFieldIndex(layer, columns[index].name, 1) >= 0);
    }
    return layer;
  }

  private add(layer: Pointer, block: Block): void {
    if (this.dataset.toMulti) promote(block);
    const structs = new ArrowStructs(block.body, this.dataset.columns);
    const options = textList(this.dataset.batchOptions);
    this.check(c.OGR_L_WriteArrowBatch(layer, structs.schemas().whole, structs.array(block), options));
  }

  private made(handle: Pointer | null): Pointer {
    if (handle === null) throw this.failure();
    return handle;
  }

  /** Some drivers report a failure and then say that all went well. */
  private check(isDone: boolean): void {
    if (!isDone || this.reports.failure !== undefined) throw this.failure();
  }

  private failure(): InputError {
    const cause = this.reports.failure ?? "it gives no reason";
    return new InputError(
      `Cannot write ${this.target}: GDAL's ${this.dataset.driver} driver failed (${cause}). ` +
        "Correct that, or choose another format.",
    );
  }
}

/** Gives the block a new column of geometries, after all that it has. */
function promote(block: Block): void {
  const { body } = block;
  const offsets = new ByteWriter();
  const data = body.length;
  offsets.uint32(0);
  for (let row = 0; row < block.rows; row++) {
    const start = block.start(0, row);
    const end = block.start(0, row + 1);
    if (end > start) appendAsMulti(body, start, end, body);
    offsets.uint32(body.length - data);
  }
  align(body);
  block.columns[0] = { ...block.columns[0], values: body.length, data };
  body.append(offsets.written());
}
