import type { ByteWriter } from "../bytes/byte-writer.js";
import type { Paths } from "./paths.js";
import { GeometryType } from "./schema.js";

const MOVE_TO = 1;
const LINE_TO = 2;
const CLOSE_PATH = 7;

const command = (id: number, count: number): number => count * 8 + id;

const zigzag = (delta: number): number => ((delta << 1) ^ (delta >> 31)) >>> 0;

export function writePoint(x: number, y: number, out: ByteWriter): void {
  out.byte(command(MOVE_TO, 1));
  out.varint(zigzag(x));
  out.varint(zigzag(y));
}

/** Writes paths as a feature's drawing commands. Points are one path, however many there are. */
export function writeCommands(type: number, paths: Paths, out: ByteWriter): void {
  const { xy, offsets } = paths;
  let x = 0;
  let y = 0;
  for (let path = 0; path < paths.count; path++) {
    const start = offsets[path];
    const count = offsets[path + 1] - start;
    out.varint(command(MOVE_TO, type === GeometryType.point ? count : 1));
    for (let i = 0; i < count; i++) {
      if (i === 1 && type !== GeometryType.point) out.varint(command(LINE_TO, count - 1));
      const at = 2 * (start + i);
      out.varint(zigzag(xy[at] - x));
      out.varint(zigzag(xy[at + 1] - y));
      x = xy[at];
      y = xy[at + 1];
    }
    if (type === GeometryType.polygon) out.varint(command(CLOSE_PATH, 1));
  }
}
