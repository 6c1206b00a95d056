import { ByteWriter } from "../bytes/byte-writer.js";
import type { Struct } from "../columns/value.js";
import { HOLE, type Parts } from "../geometry/parts.js";
import { InputError } from "../input-error.js";
import { writeCommands } from "./commands.js";
import { GEOMETRY_TYPES, signedArea, typeOfPart } from "./flat-geometry.js";
import { LayerBuilder } from "./layer-builder.js";
import { Paths } from "./paths.js";
import { MAX_COORDINATE, PolygonRepair } from "./repair/polygon-repair.js";
import { DEFAULT_EXTENT, GeometryType } from "./schema.js";
import { StructAttributes } from "./struct-attributes.js";

/** Encodes features that are already in tile coordinates. They are rounded and repaired, but not clipped. */
export class TileEncoder {
  private readonly layers = new Map<string, LayerBuilder>();
  private readonly spare: LayerBuilder[] = [];
  private readonly attributes = new StructAttributes();
  private readonly paths = new Paths();
  private readonly repair = new PolygonRepair();
  private readonly out = new ByteWriter();

  clear(): void {
    this.spare.push(...this.layers.values());
    this.layers.clear();
  }

  add(parts: Parts, attributes: Struct | null, layerName: string): void {
    const layer = this.layers.get(layerName) ?? this.newLayer(layerName);
    this.attributes.load(attributes);
    for (const type of GEOMETRY_TYPES) {
      this.round(parts, type);
      const paths = type === GeometryType.polygon ? this.repair.repair(this.paths) : this.paths;
      if (paths.count === 0) continue;
      this.out.length = 0;
      writeCommands(type, paths, this.out);
      this.attributes.addTo(layer);
      layer.endFeature(type, this.out.view, 0, this.out.length);
    }
  }

  /** The tile, which holds until the next call, or null if nothing is in it. */
  finish(): Uint8Array | null {
    this.out.length = 0;
    for (const layer of this.layers.values()) layer.writeTo(this.out);
    return this.out.length > 0 ? this.out.written() : null;
  }

  private newLayer(name: string): LayerBuilder {
    const layer = this.spare.pop() ?? new LayerBuilder(new Uint8Array(), DEFAULT_EXTENT);
    layer.clear();
    layer.rename(layerNameBytes(name), DEFAULT_EXTENT);
    this.layers.set(name, layer);
    return layer;
  }

  private round({ xy, kinds, offsets, count }: Parts, type: number): void {
    const paths = this.paths;
    paths.clear();
    for (let part = 0; part < count; part++) {
      if (typeOfPart(kinds[part]) !== type) continue;
      const [start, end] = [offsets[part], offsets[part + 1]];
      const isReversed = type === GeometryType.polygon && signedArea(xy, 2, start, end) < 0;
      for (let i = start; i < end; i++) {
        const at = 2 * (isReversed && i > start ? start + end - i : i);
        if (type === GeometryType.point) paths.addVertex(rounded(xy[at]), rounded(xy[at + 1]));
        else paths.lineTo(rounded(xy[at]), rounded(xy[at + 1]));
      }
      if (type === GeometryType.line) paths.endLine();
      if (type === GeometryType.polygon) paths.endPath(kinds[part] === HOLE);
    }
    if (paths.openLength > 0) paths.endPath();
  }
}

function rounded(coordinate: number): number {
  if (Math.abs(coordinate) <= MAX_COORDINATE) return Math.floor(coordinate + 0.5);
  throw new InputError(
    `a coordinate is far outside the tile, which spans 0 to ${DEFAULT_EXTENT}. Clip the feature first.`,
  );
}

export function layerNameBytes(name: string): Uint8Array {
  if (name === "") throw new InputError("a layer's name cannot be empty.");
  return Buffer.from(name);
}
