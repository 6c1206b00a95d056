/** Archives put together byte by byte from the specification, so that they can be as odd or as wrong as a test needs. */

export type RawEntry = readonly [id: bigint | number, run: number, offset: number, length: number];

export function varints(...values: (bigint | number)[]): Buffer {
  const bytes: number[] = [];
  for (let value of values.map(BigInt)) {
    for (; value > 127n; value >>= 7n) bytes.push(Number(value & 127n) | 128);
    bytes.push(Number(value));
  }
  return Buffer.from(bytes);
}

export const rawDirectory = (...entries: RawEntry[]): Buffer =>
  varints(
    entries.length,
    ...entries.map(([id], i) => BigInt(id) - BigInt(entries[i - 1]?.[0] ?? 0)),
    ...entries.map(([, run]) => run),
    ...entries.map(([, , , length]) => length),
    ...entries.map(([, , offset]) => offset + 1),
  );

export interface RawSections {
  /** These two are as stored, compressed or not. */
  readonly root: Buffer;
  readonly leaves?: Buffer;
  readonly data?: string;
  readonly compression?: number;
  readonly statedTiles?: number;
}

export function rawArchive(parts: RawSections): Buffer {
  const sections = [parts.root, Buffer.alloc(0), parts.leaves ?? Buffer.alloc(0), Buffer.from(parts.data ?? "abcdef")];
  const header = Buffer.alloc(127);
  header.write("PMTiles\x03");
  let offset = header.length;
  sections.forEach(({ length }, i) => {
    header.writeBigUInt64LE(BigInt(offset), 8 + 16 * i);
    header.writeBigUInt64LE(BigInt(length), 16 + 16 * i);
    offset += length;
  });
  header.writeBigUInt64LE(BigInt(parts.statedTiles ?? 0), 72);
  header[97] = parts.compression ?? 1;
  return Buffer.concat([header, ...sections]);
}
