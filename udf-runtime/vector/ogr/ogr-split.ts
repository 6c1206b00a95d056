import type { Field } from "../../../client/catalogue/stages.js";
import type { DataType } from "../../../client/catalogue/types.js";
import { ByteWriter } from "../../bytes/byte-writer.js";
import type { BytesBuilder, ColumnBuilder } from "../../columns/builders.js";
import type { ArrowColumn } from "../../gdal/feature-stream.js";
import { wkbToWkt } from "../../geometry/wkt-writer.js";
import { within } from "../../input-error.js";
import { RowBatch } from "../row-batch.js";
import { attributesOf, type ColumnNames, FURTHER_GEOMETRY } from "../schema/attribute.js";
import type { VectorOptions } from "../vector-options.js";
import { batchesOf, type OgrBatch } from "./batches.js";
import { type CellCopier, cellCopier, geometryCopier, wholeNumbersIn } from "./cells.js";
import { checkUnchanged } from "./ogr-file.js";
import type { OgrFindings, OgrLayer } from "./ogr-probe.js";
import type { OgrRange } from "./ogr-range.js";

export interface OgrSplit extends OgrRange {
  format: "ogr";
  layer: OgrLayer;
  names: ColumnNames;
}

/** A column to fill, from one of the layer's fields or geometries, if it has a `source`. */
interface Target {
  readonly name: string;
  readonly slot: number;
  readonly source?: number;
  copier(column: ArrowColumn): CellCopier;
}

export function ogrSplits(findings: OgrFindings, names: ColumnNames): OgrSplit[] {
  const { format, file, opening, index, attributes, crs, typicalBytes } = findings;
  const layer = { file, opening, index, attributes, crs, typicalBytes };
  return findings.ranges.map((range) => ({ format, layer, names, ...range }));
}

export async function* readOgr(
  split: OgrSplit,
  fields: readonly Field[],
  options: VectorOptions,
): AsyncGenerator<ColumnBuilder[]> {
  const { layer } = split;
  await checkUnchanged(layer.file);
  const out = new RowBatch(fields, split.names, layer.crs[0], options);
  const firstGeometry = layer.attributes.filter(({ repeat }) => repeat !== FURTHER_GEOMETRY).length;
  const targets = attributesOf(fields, split.names).map(({ name, repeat, slot, type }): Target => {
    const index = layer.attributes.findIndex((found) => found.name === name && found.repeat === repeat);
    if (index < 0) return { name, slot, copier: () => (_, into) => into.pushNull() };
    if (index < firstGeometry) {
      return { name, slot, source: index, copier: (column) => cellCopier(column, type, options.encoding) };
    }
    const geometry = 1 + Math.floor((index - firstGeometry) / 3);
    const text = [undefined, layer.crs[geometry].srid, layer.crs[geometry].proj][(index - firstGeometry) % 3];
    if (text !== undefined) return { name, slot, copier: () => (_, into) => (into as BytesBuilder).pushText(text) };
    return { name, slot, source: firstGeometry + geometry, copier: (column) => furtherGeometry(column, type) };
  });
  const wanted = new Set(targets.flatMap(({ source }) => source ?? []));
  if (out.wkb) wanted.add(firstGeometry);

  for (const batch of batchesOf(layer, split, wanted, out.box)) {
    const fill = filler(layer, batch, targets, batch.columns[firstGeometry], out);
    for (let row = batch.start; row < batch.end; ) {
      row = fill(row);
      if (out.full) yield out.take();
    }
  }
  await checkUnchanged(layer.file);
  if (out.rows > 0) yield out.take();
}

/** Makes a function that adds rows from the given one on, until `out` is full, and says where it stopped. */
function filler(
  layer: OgrLayer,
  batch: OgrBatch,
  targets: readonly Target[],
  shapes: ArrowColumn | undefined,
  out: RowBatch,
) {
  const copiers = targets.map(({ source = -1, copier }) => copier(batch.columns[source] as ArrowColumn));
  const copyGeometry = shapes && out.wkb && geometryCopier(shapes);
  const rowBytes = layer.typicalBytes;
  return (from: number): number => {
    let row = from;
    let column = -1;
    try {
      for (; row < batch.end && !out.full; row++) {
        column = -1;
        const before = out.wkb?.length ?? 0;
        const hasGeometry = copyGeometry?.(row, out.wkb as ByteWriter) ?? false;
        if (!out.keeps(hasGeometry)) continue;
        for (column = 0; column < copiers.length; column++) copiers[column](row, out.columns[targets[column].slot]);
        out.endRow(hasGeometry, rowBytes + (out.wkb?.length ?? 0) - before);
      }
    } catch (error) {
      const place = `feature ${wholeNumbersIn(batch.ids)[row]}${column < 0 ? "" : `, column ${targets[column].name}`}`;
      throw within(`${layer.file.name}: ${place}`, error);
    }
    return row;
  };
}

function furtherGeometry(column: ArrowColumn, type: DataType): CellCopier {
  const copy = geometryCopier(column);
  const wkb = new ByteWriter();
  return (row, into) => {
    const bytes = into as BytesBuilder;
    wkb.length = 0;
    if (!copy(row, wkb)) return bytes.pushNull();
    if (type.kind === "binary") bytes.data.append(wkb.bytes, 0, wkb.length);
    else wkbToWkt(wkb.view, bytes.data);
    bytes.endValue();
  };
}
