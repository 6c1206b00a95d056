import iconv from "iconv-lite";
import type { ByteWriter } from "../../bytes/byte-writer.js";
import { InputError } from "../../input-error.js";
import { UTF8 } from "../../text/encoding.js";
import { sequenceLength, UNFINISHED } from "../../text/utf8.js";

/** Writes text as UTF-8. A last character that the width of its field cut in two is left out. */
export function writeText(out: ByteWriter, bytes: Buffer, start: number, end: number, encoding: string): void {
  let at = start;
  while (at < end && bytes[at] < 0x80) at++;
  if (at < end && encoding !== UTF8 && encoding !== "") {
    // A decoder holds back an unfinished character until it is ended, which this one never is.
    out.utf8(iconv.getDecoder(encoding as iconv.Encoding).write(bytes.subarray(start, end)));
    return;
  }
  const firstWide = at;
  while (at < end) {
    const length = bytes[at] < 0x80 ? 1 : sequenceLength(bytes, at, end);
    // Alone in undeclared text, it is more likely an accented letter of some code page.
    if (length === UNFINISHED && (encoding === UTF8 || at > firstWide)) break;
    if (length <= 0) {
      throw new InputError(
        "the text is not UTF-8. Name its encoding, such as windows-1252, in the encoding option or in a .cpg file.",
      );
    }
    at += length;
  }
  out.append(bytes, start, at);
}
