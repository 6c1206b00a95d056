import { type RecordBatch, RecordBatchReader, type Schema } from "apache-arrow";
import { ConnectionError } from "./errors.js";
import type * as proto from "./generated/messages.js";

/** Smaller messages may lie in Node's shared pool, which a batch should not keep alive. */
const OWN_BUFFER_BYTES = 64 << 10;

/** The record batches in a result. Spark sends each as a whole Arrow stream, which it may split into chunks. */
export class BatchDecoder {
  #chunks: Uint8Array[] = [];
  #rows = 0n;
  #first?: { readonly header: Buffer; readonly schema: Schema };

  /** The batches that this part completes. It takes over the part's memory. */
  add(part: proto.ExecutePlanResponse_ArrowBatch): RecordBatch[] {
    const { data, rowCount = 0n, startOffset = this.#rows, chunkIndex = 0n, numChunksInBatch = 1n } = part;
    if (!data) return [];
    if (Number(chunkIndex) !== this.#chunks.length || (chunkIndex === 0n && startOffset !== this.#rows)) {
      throw new ConnectionError(`The result arrived out of order after row ${this.#rows}. Run the query again.`);
    }
    if (this.#chunks.push(data) < numChunksInBatch) return [];
    const stream = aligned(this.#chunks);
    this.#chunks = [];
    this.#rows += rowCount;
    return this.#read(stream);
  }

  /** Every stream starts with the same schema, which is parsed once. */
  #read(stream: Uint8Array): RecordBatch[] {
    const first = this.#first;
    if (first?.header.equals(stream.subarray(0, first.header.length))) {
      return [...RecordBatchReader.from(stream.subarray(first.header.length)).reset(first.schema)].map(withOwnFields);
    }
    const batches = [...RecordBatchReader.from(stream)].map(withOwnFields);
    // A marker, the length of the schema, and the schema.
    const length = 8 + new DataView(stream.buffer, stream.byteOffset).getInt32(4, true);
    this.#first = { header: Buffer.from(stream.subarray(0, length)), schema: batches[0].schema };
    return batches;
  }
}

/** Arrow merges a batch's fields by name, so columns that share one, as after a join, would all get the last one's type. */
function withOwnFields(batch: RecordBatch): RecordBatch {
  batch.schema.fields.splice(0, batch.numCols, ...batch.data.type.children);
  return batch;
}

/** The chunks as one array that starts on a multiple of 8, so that typed arrays can view the buffers in it. */
function aligned(chunks: readonly Uint8Array[]): Uint8Array {
  const [{ buffer, byteOffset, length }] = chunks;
  if (chunks.length === 1 && length >= OWN_BUFFER_BYTES) {
    // Moved back over the message's own framing, which saves allocating the batch a second time.
    const start = byteOffset - (byteOffset % 8);
    if (start < byteOffset) new Uint8Array(buffer).copyWithin(start, byteOffset, byteOffset + length);
    return new Uint8Array(buffer, start, length);
  }
  const whole = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    whole.set(chunk, offset);
    offset += chunk.length;
  }
  return whole;
}
