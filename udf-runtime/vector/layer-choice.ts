import { InputError } from "../input-error.js";
import type { VectorOptions } from "./vector-options.js";

/** Which of a file's layers the options ask for. */
export function chooseLayer(path: string, layers: readonly string[], options: VectorOptions): number {
  const { layerName, layerNumber = 0 } = options;
  if (!layerName) {
    if (layerNumber >= layers.length) throw noSuchLayer(path, `number ${layerNumber}, counting from 0`, layers);
    return layerNumber;
  }
  const exact = layers.indexOf(layerName);
  const index = exact >= 0 ? exact : layers.findIndex((layer) => layer.toLowerCase() === layerName.toLowerCase());
  if (index < 0) throw noSuchLayer(path, `named "${layerName}"`, layers);
  return index;
}

export function noSuchLayer(path: string, which: string, layers: readonly string[]): InputError {
  return new InputError(`${path}: has no layer ${which}. Its layers are: ${[...new Set(layers)].join(", ")}.`);
}
