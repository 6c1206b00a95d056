import type { ByteWriter } from "../../bytes/byte-writer.js";
import { writeCommands } from "../commands.js";
import { Paths } from "../paths.js";
import { GeometryType } from "../schema.js";

const paths = new Paths();

/** Writes a rectangle of about `area` and at least one unit, or a line of one unit, at `x`, `y` and within the tile. */
export function writePlaceholder(
  type: number,
  x: number,
  y: number,
  area: number,
  extent: number,
  out: ByteWriter,
): void {
  const width = Math.min(extent, Math.max(1, Math.floor(Math.sqrt(area) + 0.5)));
  const height = Math.min(extent, Math.max(1, Math.floor(area / width + 0.5)));
  const left = Math.max(0, Math.min(x - (width >> 1), extent - width));
  const top = Math.max(0, Math.min(y - (height >> 1), extent - height));
  paths.clear();
  if (type === GeometryType.polygon) {
    paths.addRectangle(left, top, left + width, top + height);
  } else {
    paths.addVertex(left, y);
    paths.addVertex(left + 1, y);
    paths.endPath();
  }
  writeCommands(type, paths, out);
}

/** Writes the square that covers a tile and its buffer. */
export function writeFill(extent: number, buffer: number, out: ByteWriter): void {
  paths.clear();
  paths.addRectangle(-buffer, -buffer, extent + buffer, extent + buffer);
  writeCommands(GeometryType.polygon, paths, out);
}
