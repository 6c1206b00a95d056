import { isUtf8 } from "node:buffer";
import yauzl from "yauzl";
import { InputError } from "../../input-error.js";
import { MAX_ZIP_EXPANSION, SMALL_UNZIPPED_MB } from "../limits.js";
import { ByteReader } from "./byte-reader.js";
import type { Source } from "./source.js";

const STORED = 0;
const DEFLATED = 8;
const UTF8_NAME = 0x800;

/** Only the directory and the members' headers are read through it. */
class ZipAccess extends yauzl.RandomAccessReader {
  constructor(private readonly reader: ByteReader) {
    super();
  }

  override read(
    into: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null, count?: number) => void,
  ): void {
    this.reader.read(position, length).then((bytes) => done(null, bytes.copy(into, offset)), done);
  }
}

/** The members whose names are `wanted`, by name. Nothing is ever extracted. */
export async function zipMembers(archive: Source, wanted: (name: string) => boolean): Promise<Map<string, Source>> {
  // Opening it first keeps a file that cannot be read apart from one that is damaged.
  const reader = await ByteReader.open(archive);
  const members = new Map<string, Source>();
  try {
    const zip = await yauzl.fromRandomAccessReaderPromise(new ZipAccess(reader), archive.size, {
      autoClose: false,
      decodeStrings: false,
    });
    for await (const entry of zip.eachEntry()) {
      const name = memberName(entry);
      if (!wanted(name)) continue;
      if (members.has(name)) throw new InputError(`${archive.name}: holds ${name} twice. Make the archive again.`);
      const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
      members.set(name, memberSource(archive, name, entry, fileDataStart));
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${archive.name}: there is no sound zip directory at its end, byte ${archive.size}. ` +
        "The file is cut short, damaged or not a zip. Copy or download it again.",
    );
  } finally {
    await reader.close();
  }
  checkExpansion(archive, [...members.values()]);
  return members;
}

/** By the sizes in the directory, which reading holds each member to. */
function checkExpansion(archive: Source, members: readonly Source[]): void {
  const unzipped = members.reduce((sum, { size }) => sum + size, 0);
  if (unzipped <= Math.max(SMALL_UNZIPPED_MB * 2 ** 20, archive.size * MAX_ZIP_EXPANSION)) return;
  throw new InputError(
    `${archive.name}: unpacks to more than ${SMALL_UNZIPPED_MB} MB and ${MAX_ZIP_EXPANSION} times its size, ` +
      "which is the limit. If you trust the archive, unzip it first.",
  );
}

/** Archives made on a Mac have UTF-8 names without saying so. */
function memberName({ generalPurposeBitFlag, fileNameRaw, extraFields }: yauzl.Entry): string {
  const flags = isUtf8(fileNameRaw) ? UTF8_NAME : generalPurposeBitFlag;
  return yauzl.getFileNameLowLevel(flags, fileNameRaw, extraFields, false);
}

function memberSource(archive: Source, memberName: string, entry: yauzl.Entry, offset: number): Source {
  const name = `${archive.name}/${memberName}`;
  const method = entry.compressionMethod;
  if (entry.isEncrypted()) throw new InputError(`${name}: is encrypted. Unzip the archive first.`);
  if (method !== STORED && method !== DEFLATED) {
    throw new InputError(`${name}: is compressed by method ${method}, not by deflate. Unzip the archive first.`);
  }
  const member = { offset, storedSize: entry.compressedSize, deflated: method === DEFLATED, crc: entry.crc32 };
  return { ...archive, name, size: entry.uncompressedSize, member };
}
