/** The steps from the chunks that a file stores to its content: inflating, checking, and turning into UTF-8. */

import { pipeline, Readable } from "node:stream";
import { crc32, createInflateRaw } from "node:zlib";
import { InputError } from "../../input-error.js";
import { decoderFor } from "../../text/text-decoder.js";
import type { Source } from "./source.js";

export const CHUNK = 256 * 1024;

export async function* inflated(chunks: AsyncIterable<Buffer>, source: Source): AsyncGenerator<Buffer> {
  try {
    // A failure in either stream surfaces through the iteration, so the callback has nothing to do.
    yield* pipeline(Readable.from(chunks, { objectMode: false }), createInflateRaw({ chunkSize: CHUNK }), () => {});
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code?.startsWith("Z_") ? damagedMember(source) : error;
  }
}

export async function* checked(chunks: AsyncIterable<Buffer>, source: Source, crc: number): AsyncGenerator<Buffer> {
  let size = 0;
  let sum = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > source.size) break;
    sum = crc32(chunk, sum);
    yield chunk;
  }
  if (size !== source.size || sum !== crc) throw damagedMember(source);
}

export async function* asUtf8(chunks: AsyncIterable<Buffer>, encoding: string): AsyncGenerator<Buffer> {
  const decoder = decoderFor(encoding);
  for await (const chunk of chunks) yield Buffer.from(decoder.write(chunk));
  yield Buffer.from(decoder.end() ?? "");
}

function damagedMember({ name, member }: Source): InputError {
  return new InputError(
    `${name}: the zip member that starts at byte ${member?.offset} is damaged. Copy or download the archive again.`,
  );
}
