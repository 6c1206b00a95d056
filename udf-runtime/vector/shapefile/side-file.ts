import { isUtf8 } from "node:buffer";
import { UTF8, unicodeForm } from "../../text/encoding.js";
import { decoded } from "../../text/text-decoder.js";
import { withReader } from "../files/byte-reader.js";
import type { Source } from "../files/source.js";
import { MAX_SIDE_FILE_BYTES } from "../limits.js";
import { damaged } from "./damage.js";

/** The text of a .prj or .cpg, which is empty where there is no such file. */
export async function readSideFile(source: Source | undefined): Promise<string> {
  if (source === undefined) return "";
  if (source.size > MAX_SIDE_FILE_BYTES) throw damaged(source, MAX_SIDE_FILE_BYTES, "no such file is this long");
  const bytes = await withReader(source, async (reader) => {
    await reader.checkMember();
    return reader.read(0, source.size);
  });
  return decoded(bytes, unicodeForm(bytes) ?? (isUtf8(bytes) ? UTF8 : "latin1")).replaceAll("\0", "");
}
