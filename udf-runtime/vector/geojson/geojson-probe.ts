import { basename } from "node:path";
import { InputError } from "../../input-error.js";
import { encodingOption, UTF8, unicodeForm } from "../../text/encoding.js";
import { type ByteReader, withReader } from "../files/byte-reader.js";
import { extensionOf, withoutExtension } from "../files/file-names.js";
import { expandPath } from "../files/path-expansion.js";
import { fileSource, isSeekable, type Source } from "../files/source.js";
import { splitSize } from "../split-size.js";
import type { VectorFormat, VectorOptions } from "../vector-options.js";
import { RECORD_SEPARATOR } from "./feature-walker.js";
import { CLOSE_OBJECT, isSpace, OPEN_OBJECT } from "./json-cursor.js";

const SEQUENCE_EXTENSIONS = [".geojsonl", ".geojsons", ".geojsonseq", ".ndjson", ".jsonl"];
const EXTENSIONS = [".geojson", ".json", ...SEQUENCE_EXTENSIONS];

const MIN_PROBE_BYTES = 4 * 1024 * 1024;
const MAX_PROBES = 64;
/** How far to look for the end of a line. Where there is none, two probes stay one. */
const SEARCH_BYTES = 256 * 1024;

export interface GeoJsonProbe {
  format: "geojson";
  source: Source;
  /** Outside any value, both of them. */
  start: number;
  end: number;
  /** A sequence may have no features at all, but an empty .geojson is a failed download. */
  mayBeEmpty: boolean;
  scanBytes: number;
  splitBytes: number;
}

export async function listGeoJson(
  format: VectorFormat,
  paths: readonly string[],
  options: VectorOptions,
): Promise<GeoJsonProbe[]> {
  const probes: GeoJsonProbe[] = [];
  for (const path of paths) {
    for (const file of await expandPath(path, EXTENSIONS)) {
      checkLayer(file, options);
      const mayBeEmpty = options.multi ?? (format === "geojsonl" || SEQUENCE_EXTENSIONS.includes(extensionOf(file)));
      probes.push(...(await withReader(await fileSource(file), (reader) => probesOf(reader, mayBeEmpty, options))));
    }
  }
  return probes;
}

function checkLayer(file: string, { layerName, layerNumber }: VectorOptions): void {
  const layer = withoutExtension(basename(file));
  if (layerName ? layerName.toLowerCase() === layer.toLowerCase() : !layerNumber) return;
  throw new InputError(`${file}: GeoJSON has one layer, here named ${layer}. Leave out layerName and layerNumber.`);
}

async function probesOf(reader: ByteReader, mayBeEmpty: boolean, options: VectorOptions): Promise<GeoJsonProbe[]> {
  const { name, size } = reader.source;
  const head = await reader.read(0, 4);
  if (/^(1f8b|504b0304)/.test(head.toString("hex"))) throw new InputError(`${name}: is compressed. Unpack it first.`);
  const encoding = unicodeForm(head) ?? (options.encoding ? encodingOption(options.encoding) : UTF8);
  const source = encoding === UTF8 ? reader.source : { ...reader.source, encoding };
  const shared = { format: "geojson", source, mayBeEmpty } as const;
  if (!isSeekable(source)) {
    // The length as UTF-8 is not known yet. Most of GeoJSON is ASCII.
    const unitBytes = encoding.startsWith("utf-32") ? 4 : encoding.startsWith("utf-16") ? 2 : 1;
    const splitBytes = splitSize(size / unitBytes, false);
    return [{ ...shared, start: 0, end: Number.MAX_SAFE_INTEGER, scanBytes: size, splitBytes }];
  }

  const starts = [0];
  const count = options.multi === false ? 1 : Math.min(MAX_PROBES, Math.floor(size / MIN_PROBE_BYTES));
  for (let i = 1; i < count; i++) {
    const from = Math.floor((size * i) / count);
    const gap = gapBetweenValues(await reader.read(from, SEARCH_BYTES));
    if (gap >= 0) starts.push(from + gap);
  }
  return starts.map((start, i) => {
    const end = starts[i + 1] ?? size;
    const splits = Math.max(1, Math.round((end - start) / splitSize(size, true)));
    return { ...shared, start, end, scanBytes: end - start, splitBytes: Math.ceil((end - start) / splits) };
  });
}

/**
 * The first line break between "}" and "{", or -1. No string holds a line break, and within a value a comma would
 * stand there, so this lies between two top-level values whatever the layout.
 */
function gapBetweenValues(bytes: Buffer): number {
  for (let at = bytes.indexOf(0x0a); at >= 0; ) {
    let before = at;
    while (isSpace(bytes[before])) before--;
    let after = at;
    while (isSpace(bytes[after]) || bytes[after] === RECORD_SEPARATOR) after++;
    if (bytes[before] === CLOSE_OBJECT && bytes[after] === OPEN_OBJECT) return at;
    at = bytes.indexOf(0x0a, after);
  }
  return -1;
}
