import iconv from "iconv-lite";
import { InputError } from "../input-error.js";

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
