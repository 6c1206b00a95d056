import type { ByteWriter } from "../../bytes/byte-writer.js";
import { InputError } from "../../input-error.js";
import { WGS84 } from "../schema/crs.js";
import { FeatureParser } from "./feature-parser.js";
import { Fault, JsonCursor, PADDING } from "./json-cursor.js";

const ZEROS = "\0".repeat(PADDING);

/** Appends one GeoJSON geometry, or a feature's, as sound ISO WKB. Gives its SRID, or nothing for a null geometry. */
export function geoJsonToIsoWkb(text: string, out: ByteWriter): number | undefined {
  const json = new JsonCursor();
  json.bytes = Buffer.from(text + ZEROS);
  const end = json.bytes.length - PADDING;
  const feature = new FeatureParser(json);
  try {
    if (!json.takeNull() && !feature.read(out)) {
      throw new Fault(0, "this is a FeatureCollection. Pass one feature or geometry, or read it as a file.");
    }
    json.peek();
    if (json.at < end) throw new Fault(json.at, "the text goes on after its geometry. Pass one geometry only.");
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const cause = error.at < end ? error.cause : "the text is cut short here. Check that the value is whole.";
    const place = json.bytes.toString("utf8", 0, Math.min(error.at, end)).length + 1;
    // The parser words its advice for the readers.
    throw new InputError(`character ${place}: ${cause.replaceAll("the file", "the text")}`);
  }
  if (!feature.hasGeometry) return undefined;
  const srid = Number((feature.declared.crs ?? WGS84).srid);
  return srid < 2 ** 31 ? srid : 0;
}
