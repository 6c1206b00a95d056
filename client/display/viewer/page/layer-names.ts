import { PbfReader } from "pbf";

const TILE_LAYER = 3;
const LAYER_NAME = 1;

export function layerNamesIn(mvt: ArrayBuffer): string[] {
  const readLayer = (field: number, names: string[], pbf: PbfReader) => {
    if (field === LAYER_NAME) names.push(pbf.readString());
  };
  const readTile = (field: number, names: string[], pbf: PbfReader) => {
    if (field === TILE_LAYER) pbf.readMessage(readLayer, names);
  };
  return new PbfReader(mvt).readFields<string[]>(readTile, []);
}
