import { asUtf8, CHUNK, checked, inflated } from "./decoded-stream.js";
import { changed, isSeekable, type Source } from "./source.js";
import { type OpenFile, openFile } from "./storage.js";

const NOTHING = Buffer.alloc(0);

/** Reads ranges of a source. One that cannot be seeked is decoded from its start, so go forwards where possible. */
export class ByteReader {
  private stream: AsyncGenerator<Buffer> | undefined;
  /** What the stream has given from `heldAt` on, kept so that a read may overlap the one before. */
  private held: Buffer = NOTHING;
  private heldAt = 0;

  private constructor(
    readonly source: Source,
    private readonly file: OpenFile,
  ) {}

  static async open(source: Source): Promise<ByteReader> {
    const reader = new ByteReader(source, await openFile(source.path));
    try {
      await reader.checkUnchanged();
    } catch (error) {
      await reader.close();
      throw error;
    }
    return reader;
  }

  /** Shorter than `length` only at the end of the source. */
  read(position: number, length: number): Promise<Buffer> {
    return isSeekable(this.source) ? this.readStored(position, length) : this.readStream(position, length);
  }

  /** Reads a zip member to its end, where its checksum is compared. */
  async checkMember(): Promise<void> {
    if (this.source.member !== undefined) await this.readStream(this.source.size, 1);
  }

  async checkUnchanged(): Promise<void> {
    if ((await this.file.stamp()) !== this.source.stamp) throw changed(this.source);
  }

  async close(): Promise<void> {
    await this.stream?.return(undefined);
    await this.file.close();
  }

  private async readStored(position: number, length: number): Promise<Buffer> {
    const { member, size } = this.source;
    const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, (member?.storedSize ?? size) - position)));
    const start = (member?.offset ?? 0) + position;
    for (let done = 0; done < bytes.length; ) {
      const bytesRead = await this.file.read(bytes.subarray(done), start + done);
      if (bytesRead === 0) throw changed(this.source);
      done += bytesRead;
    }
    return bytes;
  }

  private async readStream(position: number, length: number): Promise<Buffer> {
    if (this.stream === undefined || position < this.heldAt) {
      await this.stream?.return(undefined);
      this.stream = this.decoded();
      this.held = NOTHING;
      this.heldAt = 0;
    }
    let pieces = [this.held.subarray(position - this.heldAt)];
    let end = this.heldAt + this.held.length;
    while (end < position + length) {
      const { done, value } = await this.stream.next();
      if (done) break;
      if (end <= position) pieces = [value.subarray(position - end)];
      else pieces.push(value);
      end += value.length;
    }
    this.held = pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
    this.heldAt = end - this.held.length;
    return this.held.subarray(0, length);
  }

  private decoded(): AsyncGenerator<Buffer> {
    const { member, encoding } = this.source;
    let chunks = this.storedChunks();
    if (member?.deflated) chunks = inflated(chunks, this.source);
    if (member !== undefined) chunks = checked(chunks, this.source, member.crc);
    return encoding === undefined ? chunks : asUtf8(chunks, encoding);
  }

  private async *storedChunks(): AsyncGenerator<Buffer> {
    const size = this.source.member?.storedSize ?? this.source.size;
    for (let at = 0; at < size; at += CHUNK) yield await this.readStored(at, CHUNK);
  }
}

export async function withReader<T>(source: Source, use: (reader: ByteReader) => Promise<T>): Promise<T> {
  const reader = await ByteReader.open(source);
  try {
    return await use(reader);
  } finally {
    await reader.close();
  }
}
