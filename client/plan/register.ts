import type { Format } from "../catalogue/declarations.js";
import { formatNamed, formats } from "../catalogue/formats.js";
import { functionsByName } from "../catalogue/signatures.js";
import { GbxError } from "../errors.js";
import { suggest } from "../suggest.js";
import type { Compiler } from "./compiler.js";

/** Nothing is done unless every name is known. GDAL is installed only for what is named. */
export async function registerAhead(compiler: Compiler, only?: readonly string[]): Promise<void> {
  if (only === undefined) {
    await Promise.all([...functionsByName.keys()].map((name) => compiler.tier.register(name)));
    return;
  }
  if (!Array.isArray(only)) throw new GbxError('register: only must be a list of names, such as ["gpkg_gbx"].');
  await Promise.all(only.map((name) => preparation(compiler, name)).map((prepare) => prepare()));
}

function preparation(compiler: Compiler, given: string): () => Promise<unknown> {
  const { tier, gdal } = compiler;
  const name = [given, `gbx_${given}`]
    .map((spelling) => spelling.toLowerCase())
    .find((key) => functionsByName.has(key));
  if (name) return () => compiler.prepareFunction(name);
  const key = formatNamed(given) ?? formatNamed(`${given}_gbx`);
  if (key) {
    const { needsGdal }: Format = formats[key];
    return () => Promise.all([tier.upload(), needsGdal && gdal.ensure(needsGdal)]);
  }
  const known = [...functionsByName.keys(), ...Object.values(formats).flatMap((format) => format.names)];
  throw new GbxError(`There is no function or format "${given}". ${suggest(given, known)}`);
}
