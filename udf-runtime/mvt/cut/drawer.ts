import { ByteWriter } from "../../bytes/byte-writer.js";
import { writeCommands, writePoint } from "../commands.js";
import { Paths } from "../paths.js";
import { PolygonRepair } from "../repair/polygon-repair.js";
import { GeometryType } from "../schema.js";
import { type CutOptions, type PieceSink, SPECK_AREA, type Tile } from "./piece-sink.js";
import { ANCHOR_X, ANCHOR_Y, AREA, END, PATH_STRIDE, type Shape, START } from "./shape.js";

/** Simplifies, rounds, repairs and encodes the piece of a shape that lies in one tile. */
export class Drawer {
  private readonly paths = new Paths();
  private readonly repair = new PolygonRepair();
  private readonly commands = new ByteWriter();

  /** `size` is the longer side of the piece's bounds, in widths of the world. */
  draw(shape: Shape, from: number, to: number, size: number, tile: Tile, options: CutOptions, sink: PieceSink): void {
    const { paths, commands } = this;
    const { type, vertices } = shape;
    const { extent } = options;
    const scale = extent * (1 << tile.z);
    const left = tile.x * extent;
    const top = tile.y * extent;
    if (type === GeometryType.point && to - from === 1) {
      const at = 3 * shape.paths[PATH_STRIDE * from + START];
      commands.length = 0;
      writePoint(
        Math.floor(vertices[at] * scale - left + 0.5),
        Math.floor(vertices[at + 1] * scale - top + 0.5),
        commands,
      );
      sink.piece(tile, type, commands, 0);
      return;
    }
    const least = (options.simplify / scale) * (options.simplify / scale);
    const smallest = type === GeometryType.polygon && tile.z < options.speckBelowZoom ? SPECK_AREA : 0;

    // Where the first path that starts in this tile does, and the area of all that do.
    let anchorX = -1;
    let anchorY = -1;
    let anchoredArea = 0;
    let undrawnArea = 0;
    paths.clear();
    for (let path = PATH_STRIDE * from; path < PATH_STRIDE * to; path += PATH_STRIDE) {
      const isHole = shape.paths[path + AREA] < 0;
      const area = Math.abs(shape.paths[path + AREA]) * scale * scale;
      const x = Math.floor(shape.paths[path + ANCHOR_X] * scale - left);
      const y = Math.floor(shape.paths[path + ANCHOR_Y] * scale - top);
      const isAnchored = !isHole && x >= 0 && x < extent && y >= 0 && y < extent;
      if (isAnchored) {
        anchoredArea += area;
        if (anchorX < 0) {
          anchorX = x;
          anchorY = y;
        }
      }
      if (area < smallest) {
        // Small parts of one feature pool their area, and a square stands for each `SPECK_AREA` of it.
        if (isAnchored) undrawnArea += area;
        if (undrawnArea >= SPECK_AREA) {
          undrawnArea -= SPECK_AREA;
          paths.addRectangle(x - 1, y - 1, x + 1, y + 1);
        }
        continue;
      }
      for (let at = 3 * shape.paths[path + START], end = 3 * shape.paths[path + END]; at < end; at += 3) {
        if (vertices[at + 2] <= least) continue;
        const unitX = Math.floor(vertices[at] * scale - left + 0.5);
        const unitY = Math.floor(vertices[at + 1] * scale - top + 0.5);
        if (type === GeometryType.point) paths.addVertex(unitX, unitY);
        else paths.lineTo(unitX, unitY);
      }
      if (type === GeometryType.line) paths.endLine();
      if (type === GeometryType.polygon) paths.endPath(isHole);
    }
    if (type === GeometryType.point) paths.endPath();

    const drawn = type === GeometryType.polygon && paths.count > 0 ? this.repair.repair(paths) : paths;
    if (drawn.count > 0) {
      commands.length = 0;
      writeCommands(type, drawn, commands);
      sink.piece(tile, type, commands, size * scale);
    } else if (anchorX >= 0) {
      sink.speck(tile, type, anchorX, anchorY, Math.min(anchoredArea, SPECK_AREA));
    }
  }
}
