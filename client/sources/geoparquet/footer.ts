/** The metadata at the end of Parquet files. */

import {
  type FileMetaData,
  type KeyValue,
  parquetMetadata,
  parquetSchema,
  type RowGroup,
  type SchemaTree,
} from "hyparquet";
import protobuf from "protobufjs";
import { PARQUET_ENDINGS, readFooters } from "../../catalogue/stages.js";
import { GbxError } from "../../errors.js";
import type { Compiler } from "../../plan/compiler.js";
import { oneRow, runStage } from "../../plan/relations.js";

export interface Footer {
  readonly path: string;
  /** As Spark's own readers need it. */
  readonly address: string;
  /** Where `bytes` start in the file. They run to its end. */
  readonly position: number;
  readonly bytes: Uint8Array;
  readonly columns: readonly SchemaTree[];
  readonly entries: readonly KeyValue[];
  readonly rowGroups: readonly RowGroup[];
}

export async function footersOf(compiler: Compiler, paths: readonly string[]): Promise<Footer[]> {
  const table = await compiler.table(runStage(readFooters, { paths, endings: PARQUET_ENDINGS }, oneRow, ["id"]));
  return table.toArray().map(({ path, address, size, footer }) => ({
    ...parseFooter(path, footer),
    address,
    position: Number(size) - footer.length,
  }));
}

export function parseFooter(path: string, bytes: Uint8Array): Omit<Footer, "address" | "position"> {
  try {
    const metadata: FileMetaData = parquetMetadata(bytes, { geoparquet: false });
    const { key_value_metadata: entries = [], row_groups: rowGroups } = metadata;
    return { path, bytes, columns: parquetSchema(metadata).children, entries, rowGroups };
  } catch (cause) {
    throw new GbxError(`${path}: its Parquet footer is damaged. Copy or download it again.`, { cause });
  }
}

/** The new end of a file that Spark wrote, once its metadata has one more entry, and where that end starts. */
export function withEntry({ bytes, entries, position }: Footer, entry: KeyValue): { position: number; end: Buffer } {
  const old = thriftList(entries);
  const footer = Buffer.from(bytes);
  const at = footer.lastIndexOf(old);
  if (at < 0) throw new Error("Spark wrote a Parquet footer whose entries cannot be found.");
  const end = Buffer.concat([thriftList([...entries, entry]), footer.subarray(at + old.length)]);
  end.writeUInt32LE(at + end.length - 8, end.length - 8);
  return { position: position + at, end };
}

const STRUCT = 0x0c;
const NEXT_FIELD_IS_TEXT = 0x18;

/** In Thrift's compact protocol, which spells lengths and text as Protocol Buffers do. */
function thriftList(entries: readonly KeyValue[]): Buffer {
  const writer = protobuf.Writer.create();
  if (entries.length >= 15) writer.uint32(entries.length);
  for (const { key, value } of entries) {
    writer.uint32(NEXT_FIELD_IS_TEXT).string(key);
    if (value !== undefined) writer.uint32(NEXT_FIELD_IS_TEXT).string(value);
    writer.uint32(0);
  }
  return Buffer.concat([Buffer.of((Math.min(entries.length, 15) << 4) | STRUCT), writer.finish()]);
}
