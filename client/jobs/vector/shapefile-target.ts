/** Where a Shapefile goes: one zip, the files of a `.shp` path, or a folder that holds them. */

import { posix } from "node:path";
import { GbxError } from "../../errors.js";
import { inFolder, literally, scratchBase, withoutEndSlash } from "../output/paths.js";
import { claimTarget, inspectPath, mayWrite } from "../output/target.js";
import { type Destination, stemOf, type VectorWrite } from "./vector-write.js";

/** The files of a set, and the indexes and notes that other programs add, which would not match new data. */
const MEMBERS = "shp shx dbf prj cpg qix sbn sbx fbn fbx ain aih ixs mxs qpj idm ind shp\\.xml .*\\.atx"
  .replaceAll(" ", "|")
  .replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);

export interface ShapefileTarget extends Destination {
  /** The name of the `.shp`. */
  readonly shp: string;
  readonly zip?: string;
}

/** Undefined where the mode says to leave what is there. */
export async function claimShapefile(write: VectorWrite): Promise<ShapefileTarget | undefined> {
  const { compiler, path, mode, options } = write;
  const { fileName } = options;
  const ending = /\.(zip|shz)$/i.exec(fileName ?? path)?.[1].toLowerCase();
  if (!options.zip && !ending) return claimLooseFiles(write);
  const extension = ending === "shz" ? ".shz" : ".shp.zip";
  const target = await claimTarget(compiler, { path, fileName, extension, noun: "a zipped Shapefile" }, mode);
  if (target === undefined) return undefined;
  return { target, shp: `${givenName(write, "layerName") ?? stemOf(target)}.shp`, zip: posix.basename(target) };
}

async function claimLooseFiles(write: VectorWrite): Promise<ShapefileTarget | undefined> {
  const { compiler, mode, options } = write;
  const path = withoutEndSlash(compiler.paths.exact(write.path));
  const isFile = options.fileName === undefined && /\.shp$/i.test(write.path);
  const name = isFile
    ? posix.basename(path)
    : (givenName(write, "fileName") ?? givenName(write, "layerName") ?? posix.basename(path));
  const shp = /\.shp$/i.test(name) ? name : `${name}.shp`;
  const pattern = `${literally(shp.slice(0, -".shp".length))}\\.(?:${MEMBERS})`;
  const found = await inspectPath(compiler, { path: isFile ? posix.dirname(path) : write.path, pattern });
  const target = inFolder(found.path, shp);
  if (!mayWrite(target, found.names.length > 0, mode)) return undefined;
  return { target, shp, base: found.kind === "absent" ? scratchBase(found) : undefined, earlier: { pattern } };
}

function givenName({ options, format }: VectorWrite, option: "fileName" | "layerName"): string | undefined {
  const name = options[option];
  if (name === undefined || !/^\.{0,2}$|[/\\\0]/.test(name)) return name;
  throw new GbxError(`${format}: ${option} is "${name}", but must be a file's name with no folder.`);
}
