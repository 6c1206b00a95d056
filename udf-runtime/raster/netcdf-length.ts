/** The NetCDF library reads zeros past the end of a classic file, so its length is checked against its header. */

export const HEADER_BYTES = 1 << 20;

/** By the format's codes, from NC_BYTE at 1. */
const TYPE_BYTES = [0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8];
/** The count of records in a file that does not state it. */
const STREAMING = 2 ** 32 - 1;

/**
 * Where the data should end, by a file's first `HEADER_BYTES`. 0 for NetCDF-4, whose library checks that itself, or for
 * too long a header.
 */
export function netCdfLength(header: Buffer): number {
  try {
    return header.toString("latin1", 0, 3) === "CDF" ? endOfData(header) : 0;
  } catch (error) {
    if (error instanceof RangeError) return 0;
    throw error;
  }
}

const padded = (bytes: number): number => Math.ceil(bytes / 4) * 4;

function endOfData(header: Buffer): number {
  const version = header[3];
  let at = 4;
  const word = (): number => {
    at += 4;
    return header.readUInt32BE(at - 4);
  };
  const wide = (): number => word() * 2 ** 32 + word();
  const count = version === 5 ? wide : word;
  const skip = (bytes: number): void => {
    at += padded(bytes);
  };
  /** Each entry starts with its name. */
  const list = <Entry>(entry: () => Entry): Entry[] => {
    word();
    return Array.from({ length: count() }, () => {
      skip(count());
      return entry();
    });
  };
  const skipAttributes = (): unknown => list(() => skip(TYPE_BYTES[word()] * count()));

  const records = count();
  const dimensions = list(count);
  skipAttributes();
  const variables = list(() => {
    const sides = Array.from({ length: count() }, () => dimensions[count()]);
    skipAttributes();
    // The dimension that records run along has the length 0.
    const bytes = sides.reduce((product, side) => product * (side || 1), TYPE_BYTES[word()]);
    count();
    return { bytes, isInRecords: sides[0] === 0, start: version === 1 ? word() : wide() };
  });
  const inRecords = variables.filter(({ isInRecords }) => isInRecords).map(({ bytes }) => bytes);
  const stride = inRecords.length === 1 ? inRecords[0] : inRecords.reduce((sum, bytes) => sum + padded(bytes), 0);
  return variables
    .filter(({ isInRecords }) => !isInRecords || (records > 0 && records < STREAMING))
    .reduce((end, one) => Math.max(end, one.start + one.bytes + (one.isInRecords ? (records - 1) * stride : 0)), 0);
}
