/** GeoJSON as one FeatureCollection, as one file of lines, and as a folder of such files. */

import { posix } from "node:path";
import {
  type GeoJsonPartSettings,
  type JoinedFile,
  LONGITUDE_LATITUDE_CODES,
  writeGeoJsonParts,
} from "../../catalogue/stages.js";
import { GbxError } from "../../errors.js";
import { type Expression, literal, namedStruct } from "../../plan/expressions.js";
import { partName, scratchBase, withoutEndSlash } from "../output/paths.js";
import { commitMode } from "../output/scratch.js";
import { claimTarget, inspectPath, mayWrite } from "../output/target.js";
import { WGS84_SPELLINGS } from "./crs.js";
import { fieldNames, renameWarnings } from "./field-names.js";
import { FieldValue, toJson } from "./field-values.js";
import type { Attribute } from "./layer.js";
import { ANY_TYPE, isMulti, layerType } from "./layer-type.js";
import { type Findings, writeParts } from "./parts.js";
import { assemble, type Destination, type Place, stemOf, type VectorWrite, writeStaged } from "./vector-write.js";

const MARKER = "_SUCCESS";
const OWN_FILES = String.raw`part-.*\.geojsonl|_SUCCESS`;

type Framing = Pick<GeoJsonPartSettings, "before" | "after" | "keptCrs">;

const IN_COLLECTION: Framing = { before: ",\n", after: "" };

/** Lines have no place to name a CRS. */
const IN_LINES: Framing = {
  before: "",
  after: "\n",
  keptCrs: ["", ...WGS84_SPELLINGS, ...LONGITUDE_LATITUDE_CODES.map((code) => `EPSG:${code}`)],
};

export function writeGeoJson(write: VectorWrite): Promise<void> {
  const extension = endingOf(write, /\.json$/i) ?? ".geojson";
  return writeOneFile(write, extension, IN_COLLECTION, (target, { crs }) => {
    const members = { type: "FeatureCollection", name: write.options.layerName ?? stemOf(target), crs: crsMember(crs) };
    return { head: `${JSON.stringify(members).slice(0, -1)},"features":[`, skip: 1, tail: "\n]}\n" };
  });
}

export function writeGeoJsonSequence(write: VectorWrite): Promise<void> {
  const extension = endingOf(write, /\.(geojsons|geojsonseq|ndjson|jsonl)$/i) ?? ".geojsonl";
  return writeOneFile(write, extension, IN_LINES, () => ({ head: "", skip: 0, tail: "" }));
}

const endingOf = ({ path, options }: VectorWrite, endings: RegExp): string | undefined =>
  endings.exec(options.fileName ?? path)?.[0];

async function writeOneFile(
  write: VectorWrite,
  extension: string,
  framing: Framing,
  around: (target: string, findings: Findings) => Omit<JoinedFile, "kind" | "name">,
): Promise<void> {
  const { compiler, path, mode, options } = write;
  const target = await claimTarget(compiler, { path, fileName: options.fileName, extension, noun: "GeoJSON" }, mode);
  if (target === undefined) return;
  await writeStaged(write, { target }, async (place) => {
    const { findings, warnings } = await writeFeatures(write, place, framing);
    const output: JoinedFile = { kind: "joined", name: posix.basename(target), ...around(target, findings) };
    const { moves } = await assemble(compiler, { ...place, parts: findings.files, output, texts: {} });
    return { moves, warnings };
  });
}

export async function writeGeoJsonFolder(write: VectorWrite): Promise<void> {
  const { compiler, mode } = write;
  const found = await inspectPath(compiler, { path: write.path, pattern: "[^.].*" });
  const target = withoutEndSlash(found.path);
  if (mode !== "append" && !mayWrite(target, found.kind === "file" || found.names.length > 0, mode)) return;
  if (found.kind === "file") {
    throw new GbxError(
      `Cannot write ${target}: it is a file, but ${write.format} writes a folder. Choose another path.`,
    );
  }
  const destination: Destination = {
    target,
    folder: target,
    base: scratchBase(found),
    mode: mode === "append" ? mode : commitMode(mode),
    earlier: { pattern: OWN_FILES },
    remove: mode === "append" ? [MARKER] : [],
  };
  await writeStaged(write, destination, async (place) => {
    const { findings, warnings } = await writeFeatures(write, place, IN_LINES);
    const nameOf = (index: number): string =>
      `${partName(index, findings.files.length, posix.basename(place.scratch))}.geojsonl`;
    const parts = findings.files.map((from, index) => ({ from, to: nameOf(index) }));
    // Readers refuse a folder with no part.
    const texts = { [MARKER]: "", ...(parts.length === 0 && mode !== "append" ? { [nameOf(0)]: "" } : {}) };
    const marker = { ...place, target: `${target}/${MARKER}`, parts: [], texts };
    return { moves: [...parts, ...(await assemble(compiler, marker)).moves], warnings };
  });
}

async function writeFeatures(
  { compiler, layer, declared, options }: VectorWrite,
  place: Place,
  framing: Framing,
): Promise<{ findings: Findings; warnings: string[] }> {
  const columns = layer.attributes.map(({ name }) => name);
  const names = fieldNames(columns, { isCaseSensitive: true });
  const members = layer.attributes.map(
    (attribute, index) => [names[index], property(place.target, attribute)] as const,
  );
  const properties = members.length === 0 ? literal("{}") : toJson(namedStruct(members));
  const settings = {
    ...place,
    ...framing,
    emptyAsNull: false,
    toMulti: isMulti(declared?.code ?? ANY_TYPE),
    maxRecords: options.maxRecordsPerFile ?? 0,
  };
  const findings = await writeParts(compiler, writeGeoJsonParts, settings, layer, [properties]);
  layerType(findings.types, declared, {}, place.target);
  const warnings = renameWarnings(columns, names);
  if (findings.droppedOrdinates) {
    warnings.push("a GeoJSON position has no place for an M without a Z, nor for an infinity, so those were left out.");
  }
  if (findings.crs === "" && findings.reach[0] > 360) {
    warnings.push("the CRS is unknown and the coordinates are not degrees, but readers will take them for WGS 84.");
  }
  return { findings, warnings };
}

/** JSON itself holds decimals and nested values. */
function property(target: string, attribute: Attribute): Expression {
  const { kind } = attribute.type;
  if (kind === "float" || kind === "double")
    return new FieldValue(target, attribute.name, "double", attribute.value).finite().value;
  return /^(decimal|array|map|struct|variant)$/.test(kind) ? attribute.value : FieldValue.of(target, attribute).value;
}

function crsMember(crs: string): object | undefined {
  if (crs === "" || WGS84_SPELLINGS.includes(crs)) return undefined;
  const [, authority, code] = /^(EPSG|ESRI):(\d+)$/.exec(crs) ?? [];
  // Readers give Esri's codes without their authority. EPSG's own end at 32767.
  const isEsri = authority === "ESRI" || (Number(code) > 32_767 && code !== "900913");
  return { type: "name", properties: { name: code ? `urn:ogc:def:crs:${isEsri ? "ESRI" : "EPSG"}::${code}` : crs } };
}
