import { ByteWriter } from "../../bytes/byte-writer.js";
import { within } from "../../input-error.js";
import type { ByteReader } from "../files/byte-reader.js";
import type { Attribute } from "../schema/attribute.js";
import { BIGINT, BOOLEAN, DATE, DOUBLE, INT, TEXT } from "../schema/value-kinds.js";
import { dbfEncoding } from "./code-pages.js";
import { cutShort, damaged } from "./damage.js";
import { writeText } from "./dbf-text.js";

const PREFIX_BYTES = 32;
const DESCRIPTOR_BYTES = 32;
const NAME_BYTES = 11;
const END_OF_FIELDS = 0x0d;

/** Records are read about this many bytes at a time. */
export const DBF_BLOCK_BYTES = 1024 * 1024;

export interface DbfField extends Attribute {
  /** dBASE's letter, such as C for text. */
  type: string;
  /** From the start of the record. */
  offset: number;
  width: number;
  decimals: number;
}

export interface DbfHeader {
  count: number;
  headerBytes: number;
  recordBytes: number;
  encoding: string;
  fields: DbfField[];
}

export async function readDbfHeader(dbf: ByteReader, option: string | undefined, cpg: string): Promise<DbfHeader> {
  const { source } = dbf;
  if (source.size < PREFIX_BYTES) throw cutShort(source, PREFIX_BYTES);
  const prefix = await dbf.read(0, PREFIX_BYTES);
  const count = prefix.readUInt32LE(4);
  const headerBytes = prefix.readUInt16LE(8);
  const recordBytes = prefix.readUInt16LE(10);
  if (headerBytes < PREFIX_BYTES || recordBytes === 0) throw damaged(source, 8, "this is not a dBASE header");
  const size = headerBytes + count * recordBytes;
  if (source.size < size) throw cutShort(source, size);

  const encoding = dbfEncoding(option, cpg, prefix[29]);
  const header = await dbf.read(0, headerBytes);
  const fields: DbfField[] = [];
  let offset = 1;
  for (let at = PREFIX_BYTES; at + DESCRIPTOR_BYTES <= headerBytes; at += DESCRIPTOR_BYTES) {
    if (header[at] === END_OF_FIELDS) break;
    let name: string;
    try {
      name = fieldName(header, at, encoding);
    } catch (error) {
      throw within(`${source.name}: the name of column ${fields.length + 1}`, error);
    }
    const repeat = fields.filter((field) => field.name === name).length;
    const type = String.fromCharCode(header[at + 11]).toUpperCase();
    const width = header[at + 16];
    fields.push({ name, repeat, type, offset, width, decimals: header[at + 17] });
    offset += width;
  }
  if (offset > recordBytes) throw damaged(source, 10, `records of ${recordBytes} bytes cannot hold the columns`);
  return { count, headerBytes, recordBytes, encoding, fields };
}

function fieldName(header: Buffer, start: number, encoding: string): string {
  let end = start;
  while (end < start + NAME_BYTES && header[end] !== 0) end++;
  while (end > start && header[end - 1] === 0x20) end--;
  const name = new ByteWriter();
  writeText(name, header, start, end, encoding);
  return name.written().toString();
}

export function declaredKind({ type, width, decimals }: DbfField): number {
  if (type === "L") return BOOLEAN;
  if (type === "D") return DATE;
  if (type !== "N" && type !== "F") return TEXT;
  return decimals > 0 || width > 18 ? DOUBLE : width > 9 ? BIGINT : INT;
}

/** A column of whole numbers so wide that only its values can say whether a double holds them. */
export function isOpenEnded(field: DbfField): boolean {
  return declaredKind(field) === DOUBLE && field.decimals === 0;
}
