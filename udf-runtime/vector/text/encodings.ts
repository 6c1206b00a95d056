import iconv from "iconv-lite";
import { InputError } from "../../input-error.js";

export const UTF8 = "utf-8";

/** The encoding that a label means, in the spellings of .cpg files too: "1252", "ANSI 1251", "88591", "65001". */
export function encodingNamed(label: string): string | undefined {
  const bare = label.toLowerCase().replace(/[^a-z0-9]/g, "");
  if (/^(utf8(bom|sig)?|(cp)?65001)$/.test(bare)) return UTF8;
  const name = bare
    .replace(/^(?:ansi|oem)?(\d+)$/, "cp$1")
    .replace(/^cp(?:8859|2859)(\d+)$/, "iso8859$1")
    .replace(/^cp28605$/, "iso885915");
  // iconv-lite also knows these names, which are not character sets.
  if (/^(hex|base64|binary|internal|sbcs|dbcs)$/.test(name)) return undefined;
  return iconv.encodingExists(name) ? name : undefined;
}

export function encodingOption(label: string): string {
  const encoding = encodingNamed(label);
  if (encoding !== undefined) return encoding;
  throw new InputError(`The encoding "${label}" is not known. Use a name such as UTF-8, windows-1252 or Shift_JIS.`);
}

/** The Unicode form that a byte-order mark shows, or the zero bytes around a first character that is ASCII. */
export function unicodeForm(head: Buffer): string | undefined {
  const first = head.toString("hex", 0, 4);
  if (first.startsWith("efbbbf")) return UTF8;
  if (first === "00000000") return undefined;
  if (/^(fffe|..00)0000/.test(first)) return "utf-32le";
  if (/^0000(feff|00..)/.test(first)) return "utf-32be";
  if (/^(fffe|..00..00)/.test(first)) return "utf-16le";
  if (/^(feff|00..00..)/.test(first)) return "utf-16be";
  return undefined;
}

interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

/** For UTF-16, iconv-lite drops an odd last byte and can part a surrogate pair between two pieces, so Node decodes it. */
export function decoderFor(encoding: string): Decoder {
  if (!encoding.startsWith("utf-16")) return iconv.getDecoder(encoding as iconv.Encoding);
  const decoder = new TextDecoder(encoding);
  return { write: (bytes) => decoder.decode(bytes, { stream: true }), end: () => decoder.decode() };
}

export const INVALID = 0;
export const UNFINISHED = -1;

/** The length of the UTF-8 sequence that starts at `at` with a byte past ASCII, or INVALID, or UNFINISHED at `end`. */
export function sequenceLength(bytes: Uint8Array, at: number, end: number): number {
  const lead = bytes[at];
  if (lead < 0xc2 || lead > 0xf4) return INVALID;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  // The narrower ranges of a second byte rule out overlong forms, surrogates and what lies past U+10FFFF.
  let least = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  let most = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  for (let i = at + 1; i < at + length; i++) {
    if (i >= end) return UNFINISHED;
    if (bytes[i] < least || bytes[i] > most) return INVALID;
    least = 0x80;
    most = 0xbf;
  }
  return length;
}
