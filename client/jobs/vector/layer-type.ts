/** The one geometry type that a layer declares, from what the user said and what the rows hold. */

import { TYPE_NAMES } from "../../catalogue/geometry-names.js";
import { GbxError } from "../../errors.js";
import { suggest } from "../../suggest.js";

/** By WKB code. */
export const LAYER_TYPES = ["Unknown", ...TYPE_NAMES.slice(1, 8)];

export const ANY_TYPE = 0;

export interface LayerType {
  /** The WKB code, without dimensions. */
  readonly code: number;
  readonly hasZ: boolean;
  readonly hasM: boolean;
}

export interface TypeRules {
  /** For a format that holds only points, only lines or only polygons: what it is called. */
  readonly oneKind?: string;
}

export const isMulti = (code: number): boolean => code >= 4 && code <= 6;

const multiOf = (code: number): number => (code >= 1 && code <= 3 ? code + 3 : code);

const hasZ = (iso: number): boolean => (Math.floor(iso / 1000) & 1) !== 0;

/** From the option `geometryType`, such as `MultiPolygon` or `Point Z`. */
export function declaredType(text: string | undefined, format: string): LayerType | undefined {
  if (text === undefined) return undefined;
  const [, name, tag] = /^(.*?)\s*(Z?M?)$/is.exec(text.trim()) as RegExpExecArray;
  const code = LAYER_TYPES.findIndex(
    (known) => known.toLowerCase() === name.toLowerCase().replace(/^geometry$/, "unknown"),
  );
  if (code < 0) throw new GbxError(`${format}: "${text}" is not a geometryType. ${suggest(text, LAYER_TYPES)}`);
  return { code, hasZ: /z/i.test(tag), hasM: /m/i.test(tag) };
}

/** `types` are the rows' ISO codes. Where the result is a multi type, single geometries are to be promoted. */
export function layerType(
  types: readonly number[],
  declared: LayerType | undefined,
  { oneKind }: TypeRules,
  target: string,
): LayerType {
  const found = [...new Set(types.map((iso) => iso % 1000))];
  const kinds = new Set(found.map(multiOf));
  const listed = found.map((code) => LAYER_TYPES[code]).join(" and ");
  if (oneKind && (kinds.size > 1 || found.some((code) => !isMulti(multiOf(code))))) {
    throw new GbxError(
      `Cannot write ${target}: its geometries are of type ${listed}, but ${oneKind} holds only points, only lines or ` +
        "only polygons. Write each kind apart, or write a GeoPackage or GeoJSON.",
    );
  }
  const natural = kinds.size === 1 ? Math.max(...found) : ANY_TYPE;
  let code = declared === undefined || (oneKind && declared.code === ANY_TYPE) ? natural : declared.code;
  // Such formats do not tell one line or polygon from several.
  if (oneKind && code !== 1 && multiOf(code) === natural) code = natural;
  const fits = code === ANY_TYPE || found.every((other) => other === code || multiOf(other) === code);
  if (!fits) {
    throw new GbxError(
      `Cannot write ${target}: geometryType is ${LAYER_TYPES[code]}, but its geometries are of type ${listed}. ` +
        "Change the option, or leave it out.",
    );
  }
  return {
    code,
    hasZ: Boolean(declared?.hasZ) || types.some(hasZ),
    hasM: Boolean(declared?.hasM) || types.some((iso) => iso >= 2000),
  };
}

/** For a format in which all of a layer's vertices have a Z, or none has. */
export function missingZWarnings(types: readonly number[], layer: LayerType): string[] {
  return layer.hasZ && !types.every(hasZ) ? ["the layer has Z, so geometries without it were given a Z of 0."] : [];
}
