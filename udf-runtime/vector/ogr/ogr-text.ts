import { isUtf8 } from "node:buffer";
import { InputError } from "../../input-error.js";
import { encodingOption } from "../../text/encoding.js";
import { decoded } from "../../text/text-decoder.js";

/** Text from GDAL, which hands on whatever bytes a table or a database holds. */
export function decodedText(bytes: Buffer, encoding: string | undefined): string {
  if (!encoding) {
    if (isUtf8(bytes)) return bytes.toString();
    throw new InputError('its text is not UTF-8. Give the option encoding, such as "windows-1252".');
  }
  return decoded(bytes, encodingOption(encoding));
}
