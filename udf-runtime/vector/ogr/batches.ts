import type { Dataset } from "../../gdal/dataset.js";
import { type ArrowColumn, FeatureStream } from "../../gdal/feature-stream.js";
import { NO_REASON, watched } from "../../gdal/reports.js";
import { InputError } from "../../input-error.js";
import { isInStore } from "../../stores/stores.js";
import type { Box } from "../box.js";
import { DATE, TIMESTAMP } from "../schema/value-kinds.js";
import type { OgrLayer } from "./ogr-probe.js";
import type { OgrRange } from "./ogr-range.js";
import { damagedOgr, openDataset } from "./opening.js";

/** Rows `start` up to `end` of a batch. Its columns go by the layer's fields, with the geometries after them. */
export interface OgrBatch {
  readonly ids: ArrowColumn;
  readonly columns: readonly (ArrowColumn | undefined)[];
  readonly start: number;
  readonly end: number;
}

const BATCH_BYTES = 4 << 20;
const MOST_IN_BATCH = 16_384;

/** Warnings that mean that a value was dropped or changed. A date that is blank or all zeros is rightly NULL. */
const LOSS =
  /^(?!.*\b0000[-/]00[-/]00|.*:$)(Invalid (value|content|WKT)|Ignoring invalid|.*\b(truncated|incompletely)\b)/i;

/** The features of a range. Each batch lasts until the next, and has at least the columns that are `wanted`. */
export function* batchesOf(
  source: OgrLayer,
  range: OgrRange,
  wanted: ReadonlySet<number>,
  box: Box | undefined,
): Generator<OgrBatch> {
  const dataset = openDataset(source.file, source.opening);
  let passed = range.seeks ? range.skip : 0;
  const hasDates = source.attributes.some(({ kinds }, index) => wanted.has(index) && kinds & (DATE | TIMESTAMP));
  let stream: FeatureStream | undefined;
  const damage = (cause: string): InputError =>
    new InputError(damagedOgr(source.file, cause, range.condition ? "" : ` past feature ${passed}`));
  const step = <R>(work: () => R): R =>
    watched((reports) => {
      const result = work();
      const cause = reports.failure ?? reports.warnings.find((warning) => LOSS.test(warning));
      if (cause !== undefined || stream?.failed) throw damage(cause ?? NO_REASON);
      return result;
    });

  try {
    const places = step(() => prepare(dataset, source, range, wanted, box));
    const features = step(() => {
      const layer = dataset.layers()[source.index];
      stream = new FeatureStream(
        layer,
        Math.min(MOST_IN_BATCH, Math.ceil(BATCH_BYTES / source.typicalBytes)),
        !hasDates && !isInStore(source.file.source.path),
      );
      if (passed > 0) layer.seek(passed);
      return stream;
    });
    const end = range.count === undefined ? undefined : range.skip + range.count;
    while (range.isLast || passed < (end ?? 0)) {
      const batch = step(() => features.next());
      if (batch === undefined) break;
      const [ids] = batch.children;
      const start = Math.max(0, range.skip - passed);
      const stop = range.isLast ? batch.length : Math.min(batch.length, (end ?? 0) - passed);
      if (start < stop) yield { ids, columns: places.map((place) => batch.children[place]), start, end: stop };
      passed += batch.length;
    }
    if (end !== undefined && passed < end) throw damage("it ends before its count of features does");
  } finally {
    stream?.close();
    dataset.close();
  }
}

/** Gives the place of each field and geometry among a batch's columns, or -1. */
function prepare(
  dataset: Dataset,
  source: OgrLayer,
  range: OgrRange,
  wanted: ReadonlySet<number>,
  box?: Box,
): number[] {
  const layer = dataset.layers()[source.index];
  const fields = layer.fields().map(({ name }) => name.toString());
  const geometries = layer.geometryFields().map(({ name }, index) => (index === 0 ? "OGR_GEOMETRY" : name));
  const names = [...fields, ...geometries].map((name) => name.toLowerCase());
  // GDAL finds a field by its name, so only a name that is plain and unique is sure to mean that one.
  const isIgnored = names.map(
    (name, index) =>
      !wanted.has(index) &&
      /^[ -~]+$/.test(name) &&
      name !== "ogr_style" &&
      names.indexOf(name) === names.lastIndexOf(name),
  );
  layer.ignore([...fields, ...geometries].filter((_, index) => isIgnored[index]));
  if (range.condition) layer.keepWhere(range.condition);
  if (box && geometries.length > 0) layer.keepNear(box);
  let place = 0;
  return isIgnored.map((ignored) => (ignored ? -1 : ++place));
}
