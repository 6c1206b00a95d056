import { ByteWriter } from "../bytes/byte-writer.js";
import type { Struct } from "../columns/value.js";
import type { Parts } from "../geometry/parts.js";
import { InputError } from "../input-error.js";
import { Cutter } from "./cut/cutter.js";
import type { CutOptions, PieceSink, Tile } from "./cut/piece-sink.js";
import { writeFill, writePlaceholder } from "./cut/placeholders.js";
import { checkLongitudeLatitude, foreignCrs } from "./cut/projection.js";
import { LayerBuilder } from "./layer-builder.js";
import { DEFAULT_EXTENT, GeometryType } from "./schema.js";
import { StructAttributes } from "./struct-attributes.js";
import { layerNameBytes } from "./tile-encoder.js";

const WAY_OUT = "Convert the data to longitude and latitude (EPSG:4326) first.";

export interface PyramidOptions {
  readonly minZoom: number;
  readonly maxZoom: number;
  readonly layerName: string;
  readonly extent: number;
  readonly buffer: number;
}

export interface PyramidTile {
  readonly z: number;
  readonly x: number;
  readonly y: number;
  readonly mvt_bytes: Uint8Array;
}

interface Piece {
  readonly z: number;
  readonly x: number;
  readonly y: number;
  readonly type: number;
  /** Its commands. */
  readonly start: number;
  readonly end: number;
}

const MAX_ZOOM = 20;
const MAX_TILES = 1_000_000;
const MAX_EXTENT = 1 << 20;

const byAddress = (a: Piece, b: Piece): number => a.z - b.z || a.x - b.x || a.y - b.y;

/** One feature as tiles of its own, unsimplified. */
export class Pyramid implements PieceSink {
  private options: CutOptions = {
    minZoom: 0,
    maxZoom: 0,
    extent: DEFAULT_EXTENT,
    buffer: 0,
    simplify: 0,
    speckBelowZoom: 0,
  };
  private layerName: string | undefined;
  private pieces: Piece[] = [];
  private readonly cutter = new Cutter(this.options, this);
  private readonly commands = new ByteWriter();
  private readonly attributes = new StructAttributes();
  private readonly layer = new LayerBuilder(new Uint8Array(), DEFAULT_EXTENT);
  private readonly out = new ByteWriter();

  /** In the order of z, x and y. A tile's bytes hold until the next is asked for. */
  *tiles(parts: Parts, attributes: Struct | null, options: PyramidOptions): Generator<PyramidTile> {
    this.configure(options);
    if (foreignCrs(parts.srid)) throw new InputError(`the coordinates are in EPSG:${parts.srid}. ${WAY_OUT}`);
    checkLongitudeLatitude(parts, WAY_OUT);
    this.attributes.load(attributes);
    this.pieces = [];
    this.commands.length = 0;
    this.cutter.cut(parts);

    const { layer, out } = this;
    const pieces = this.pieces.sort(byAddress);
    for (let next = 0; next < pieces.length; ) {
      const first = pieces[next];
      layer.clear();
      for (; next < pieces.length && byAddress(first, pieces[next]) === 0; next++) {
        this.attributes.addTo(layer);
        layer.endFeature(pieces[next].type, this.commands.view, pieces[next].start, pieces[next].end);
      }
      out.length = 0;
      layer.writeTo(out);
      yield { z: first.z, x: first.x, y: first.y, mvt_bytes: out.written() };
    }
  }

  piece(tile: Tile, type: number, commands: ByteWriter): void {
    const start = this.commands.length;
    this.commands.copy(commands.view, 0, commands.length);
    this.add(tile.z, tile.x, tile.y, 1, type, start);
  }

  speck(tile: Tile, type: number, x: number, y: number, area: number): void {
    const start = this.commands.length;
    writePlaceholder(type, x, y, area, this.options.extent, this.commands);
    this.add(tile.z, tile.x, tile.y, 1, type, start);
  }

  fill(tile: Tile): void {
    const start = this.commands.length;
    writeFill(this.options.extent, this.options.buffer, this.commands);
    for (let z = this.options.maxZoom; z >= Math.max(tile.z, this.options.minZoom); z--) {
      const side = 1 << (z - tile.z);
      this.add(z, tile.x * side, tile.y * side, side, GeometryType.polygon, start);
    }
  }

  /** Gives the newest commands to a square of tiles. */
  private add(z: number, left: number, top: number, side: number, type: number, start: number): void {
    if (this.pieces.length + side * side > MAX_TILES) {
      throw new InputError(
        "a feature meets more than 1,000,000 tiles. Lower max_z, or use write.vectorTiles, which has no such limit.",
      );
    }
    const end = this.commands.length;
    for (let x = left; x < left + side; x++) {
      for (let y = top; y < top + side; y++) this.pieces.push({ z, x, y, type, start, end });
    }
  }

  private configure({ minZoom, maxZoom, layerName, extent, buffer }: PyramidOptions): void {
    if (minZoom < 0 || minZoom > maxZoom || maxZoom > MAX_ZOOM) {
      throw new InputError(
        `needs 0 <= min_z <= max_z <= ${MAX_ZOOM}, but min_z is ${minZoom} and max_z is ${maxZoom}.`,
      );
    }
    if (extent < 1 || extent > MAX_EXTENT)
      throw new InputError(`extent is ${extent}, but must be from 1 to ${MAX_EXTENT}.`);
    if (buffer < 0 || buffer > extent)
      throw new InputError(`buffer is ${buffer}, but must be from 0 to the extent, ${extent}.`);
    if (layerName !== this.layerName || extent !== this.options.extent)
      this.layer.rename(layerNameBytes(layerName), extent);
    this.layerName = layerName;
    this.options = { minZoom, maxZoom, extent, buffer, simplify: 0, speckBelowZoom: 0 };
    this.cutter.options = this.options;
  }
}
