/** One GeoParquet file. Spark writes the rows, first in parallel and then in order as one, and `geo` is added last. */

import { posix } from "node:path";
import { fileAsPublication, openScratch, PARQUET_ENDINGS, replaceEnd } from "../../catalogue/stages.js";
import { warn } from "../../errors.js";
import { answerOf } from "../../plan/answer.js";
import type { Compiler } from "../../plan/compiler.js";
import { alias, call, column } from "../../plan/expressions.js";
import { project, type Relation } from "../../plan/relations.js";
import { footersOf, withEntry } from "../../sources/geoparquet/footer.js";
import { readParquet, withMicroseconds, writeParquet } from "../../sources/geoparquet/spark-parquet.js";
import { publish, withScratch } from "../output/scratch.js";
import { claimTarget } from "../output/target.js";
import type { ColumnOptions } from "../vector/layer.js";
import type { WriteRequest } from "../write-request.js";
import { explainDiskFailure } from "./disk-failure.js";
import { describeGeometry } from "./geo-entry.js";
import { type ParquetTable, parquetTable } from "./table.js";

export async function writeGeoParquet(compiler: Compiler, { input, path, mode, options }: WriteRequest): Promise<void> {
  const { fileName, ...columns }: ColumnOptions & { fileName?: string } = options;
  const table = await parquetTable(compiler, input, columns);
  const extension = PARQUET_ENDINGS.find((ending) => (fileName ?? path).toLowerCase().endsWith(ending)) ?? ".parquet";
  const target = await claimTarget(compiler, { path, fileName, extension, noun: "GeoParquet" }, mode);
  if (target === undefined) return;

  await withScratch(compiler, posix.dirname(target), async (scratch) => {
    const folder: string = await answerOf(compiler, openScratch, { scratch, target });
    const geo = await withMicroseconds(compiler, () => writeRows(compiler, table, folder, target)).catch((error) => {
      throw explainDiskFailure(error, scratch, target);
    });
    const [footer] = await footersOf(compiler, [`${folder}/whole`]);
    const { position, end } = withEntry(footer, { key: "geo", value: JSON.stringify(geo) });
    const name = `whole/${posix.basename(footer.path)}`;
    const from: string = await answerOf(compiler, replaceEnd, {
      scratch,
      target,
      name,
      position,
      base64: end.toString("base64"),
    });
    await publish(compiler, fileAsPublication({ scratch, target, overwrite: mode === "overwrite" }, from), mode);
  });
  for (const warning of table.warnings) warn(`${target}: ${warning}`);
}

/** The parts let the frame be computed once, on every core, and still be surveyed. Gives the `geo` metadata. */
async function writeRows(compiler: Compiler, table: ParquetTable, folder: string, target: string): Promise<object> {
  const values = Object.fromEntries([
    ["position", call("monotonically_increasing_id")],
    ...table.columns.flatMap(({ value, crs }, index) => [
      [`value_${index}`, value],
      ...(crs ? [[`crs_${index}`, crs]] : []),
    ]),
  ]);
  await writeParquet(compiler, project(table.relation, values), `${folder}/parts`);
  const parts = readParquet(compiler, [`${folder}/parts`]);

  const described: [string, object][] = [];
  for (const [index, { name, crs }] of table.columns.entries()) {
    const shapes = project(parts, { wkb: column(`value_${index}`), crs: column(`crs_${index}`) });
    if (crs) described.push([name, await describeGeometry(compiler, shapes, target)]);
  }
  const gathered: Relation = { kind: "coalesce", input: parts, partitions: 1 };
  const ordered: Relation = { kind: "sort", input: gathered, order: [column("position")], global: false };
  const columns = table.columns.map(({ name }, index) => alias(column(`value_${index}`), name));
  await writeParquet(compiler, { kind: "project", input: ordered, columns }, `${folder}/whole`);
  return { version: "1.1.0", primary_column: described[0][0], columns: Object.fromEntries(described) };
}
