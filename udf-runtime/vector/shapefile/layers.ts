/** Finds the Shapefiles behind some paths, and the files that make up each. */

import { basename, dirname } from "node:path";
import { InputError } from "../../input-error.js";
import { childOf } from "../../stores/location.js";
import { isMacMetadata } from "../files/endings.js";
import { extensionOf, withoutExtension } from "../files/file-names.js";
import { expandPath } from "../files/path-expansion.js";
import { fileSource, type Source } from "../files/source.js";
import { namesIn } from "../files/storage.js";
import { zipMembers } from "../files/zip-directory.js";
import { chooseLayer, noSuchLayer } from "../layer-choice.js";
import type { VectorOptions } from "../vector-options.js";

const COMPANIONS = ["shx", "dbf", "prj", "cpg"] as const;
const ARCHIVES = [".zip", ".shz"];
const ENDINGS = [".shp", ...ARCHIVES];

export type ShapefileSet = { shp: Source } & { [part in (typeof COMPANIONS)[number]]?: Source };

export async function findShapefiles(paths: readonly string[], options: VectorOptions): Promise<ShapefileSet[]> {
  const sets: ShapefileSet[] = [];
  const folders = new Map<string, NameIndex>();
  for (const path of paths) {
    const before = sets.length;
    const passedOver: string[] = [];
    for (const file of await expandPath(path, ENDINGS)) {
      const layer = withoutExtension(basename(file));
      if (ARCHIVES.includes(extensionOf(file))) {
        const set = await zippedSet(file, options);
        if (set !== undefined) sets.push(set);
      } else if (extensionOf(file) !== ".shp") {
        throw new InputError(`${file}: is not a Shapefile. Give a .shp file, a .zip that holds one, or a folder.`);
      } else if (options.layerName && options.layerName.toLowerCase() !== layer.toLowerCase()) {
        passedOver.push(layer);
      } else {
        chooseLayer(file, [layer], options);
        sets.push(await looseSet(file, folders));
      }
    }
    if (sets.length > before) continue;
    if (passedOver.length > 0) throw noSuchLayer(path, `named "${options.layerName}"`, passedOver);
    throw new InputError(`${path}: holds no .shp file. Check the path and the format.`);
  }
  return sets;
}

/** Names by their lower case. */
type NameIndex = Map<string, string[]>;

function indexNames(names: Iterable<string>): NameIndex {
  const index: NameIndex = new Map();
  for (const name of [...names].sort()) index.set(name.toLowerCase(), [...(index.get(name.toLowerCase()) ?? []), name]);
  return index;
}

/** Case is ignored, except between Shapefiles whose names differ in nothing else. */
async function setOf(shp: string, names: NameIndex, sourceOf: (name: string) => Promise<Source>) {
  const set: ShapefileSet = { shp: await sourceOf(shp) };
  const stem = withoutExtension(shp);
  const alone = (names.get(shp.toLowerCase())?.length ?? 1) === 1;
  for (const part of COMPANIONS) {
    const candidates = names.get(`${stem.toLowerCase()}.${part}`) ?? [];
    const name = candidates.find((candidate) => candidate.startsWith(stem)) ?? (alone ? candidates[0] : undefined);
    if (name !== undefined) set[part] = await sourceOf(name);
  }
  return set;
}

async function looseSet(shp: string, folders: Map<string, NameIndex>): Promise<ShapefileSet> {
  const folder = dirname(shp);
  const names = folders.get(folder) ?? indexNames(await namesIn(folder));
  folders.set(folder, names);
  return setOf(basename(shp), names, (name) => fileSource(childOf(folder, name)));
}

/** The Shapefiles of a zip, in order, as the names of their members and of their layers. */
async function zipContents(path: string) {
  const isPart = (name: string) => /\.(shp|shx|dbf|prj|cpg)$/i.test(name) && !isMacMetadata(name);
  const members = await zipMembers(await fileSource(path), isPart);
  const shps = [...members.keys()].filter((name) => extensionOf(name) === ".shp").sort();
  const short = shps.map((name) => withoutExtension(basename(name)));
  return { members, shps, layers: new Set(short).size === short.length ? short : shps.map(withoutExtension) };
}

export const zippedLayers = async (path: string): Promise<string[]> => (await zipContents(path)).layers;

/** The layers of the first file behind `path`. */
export async function shapefileLayers(path: string): Promise<string[]> {
  const [file] = await expandPath(path, ENDINGS);
  return ARCHIVES.includes(extensionOf(file)) ? zippedLayers(file) : [withoutExtension(basename(file))];
}

async function zippedSet(path: string, options: VectorOptions): Promise<ShapefileSet | undefined> {
  const { members, shps, layers } = await zipContents(path);
  if (shps.length === 0) return undefined;
  if (layers.length > 1 && !options.layerName && options.layerNumber === undefined) {
    throw new InputError(
      `${path}: holds ${layers.length} Shapefiles: ${layers.join(", ")}. Choose one with layerName or layerNumber.`,
    );
  }
  const shp = shps[chooseLayer(path, layers, options)];
  return setOf(shp, indexNames(members.keys()), async (name) => members.get(name) as Source);
}
