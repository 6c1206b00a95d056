/** Any format that GDAL writes. */

import { posix } from "node:path";
import { type OgrDataset, type OgrDriver, spoolFeatures } from "../../catalogue/stages.js";
import { claimTarget } from "../output/target.js";
import { fieldNames, freeName, renameWarnings } from "./field-names.js";
import { FieldValue } from "./field-values.js";
import { ANY_TYPE, isMulti, type LayerType, layerType, missingZWarnings } from "./layer-type.js";
import { ogrField } from "./ogr-fields.js";
import { type OgrProfile, profileOf } from "./ogr-profiles.js";
import { emptiesWarnings, writeParts } from "./parts.js";
import { assemble, stemOf, type VectorWrite, writeStaged } from "./vector-write.js";

const POINT = 1;
const NO_GEOMETRY = 100;

export async function writeOgr(write: VectorWrite, driver: OgrDriver): Promise<void> {
  const { compiler, path, mode, options, layer, declared } = write;
  const { fileName } = options;
  const profile = profileOf(driver.name);
  const given = (fileName ?? path).toLowerCase();
  const isZipped = profile.owns !== undefined && (options.zip === true || given.endsWith(".zip"));
  const ending = driver.extensions.find((known) => given.endsWith(`.${known}`)) ?? driver.extensions[0];
  const naming = {
    path,
    fileName,
    extension: `${ending === undefined ? "" : `.${ending}`}${isZipped ? ".zip" : ""}`,
    noun: profile.noun ?? driver.name,
    owns: isZipped ? undefined : profile.owns,
  };
  const target = await claimTarget(compiler, naming, mode);
  if (target === undefined) return;
  await compiler.gdal.ensure("vector");

  const { emptyAsNull = false, asText = false } = profile;
  const columns = layer.attributes.map(({ name }) => name);
  const names = fieldNames(columns, profile.names ?? {});
  const unused = (name: string): string => freeName(name, (other) => names.includes(other));
  const geometry = asText ? { name: "WKT", format: "u" } : { name: unused("gbx_geometry"), format: "z" };
  const fields = layer.attributes.map((attribute) => ogrField(FieldValue.of(target, attribute), driver, profile));

  const remove = mode === "overwrite" ? profile.stale?.(posix.basename(target)) : [];
  await writeStaged(write, { target, remove }, async (place) => {
    const settings = { ...place, emptyAsNull, asWkt: asText, layouts: fields.map(({ layout }) => layout) };
    const findings = await writeParts(
      compiler,
      spoolFeatures,
      settings,
      layer,
      fields.map(({ value }) => value),
    );
    const type = layerType(findings.types, declared, profile, target);
    const content = { names, kinds: fields.map(({ kind }) => kind), findings };
    const stem = stemOf(target);
    const output: OgrDataset = {
      kind: "ogr",
      name: isZipped ? `${stem}.${ending}` : posix.basename(target),
      driver: driver.name,
      fileOptions: profile.fileOptions ?? [],
      layer: options.layerName ?? profile.layerName?.(stem) ?? stem,
      layerOptions: profile.layerOptions?.(content) ?? [],
      geometryType: asText ? NO_GEOMETRY : ogrTypeCode(type, profile),
      toMulti: !asText && isMulti(type.code) && findings.types.some((iso) => iso % 1000 !== type.code),
      crs: asText ? "" : findings.crs,
      columns: [geometry, ...fields.map(({ format }, index) => ({ name: names[index], format }))],
      isSpatial: !asText,
      batchOptions: [
        `GEOMETRY_NAME=${unused("gbx_geometry")}`,
        `FID=${unused("gbx_id")}`,
        "IF_FIELD_NOT_PRESERVED=ERROR",
      ],
    };
    const zip = isZipped ? posix.basename(target) : undefined;
    const staged = await assemble(compiler, { ...place, parts: findings.files, output, texts: {}, zip }, naming.owns);
    const warnings = [
      ...renameWarnings(columns, names),
      ...(emptyAsNull ? emptiesWarnings(findings) : []),
      ...(profile.fillsZ ? missingZWarnings(findings.types, type) : []),
      ...(profile.warnings?.(content) ?? []),
      ...staged.warnings.map((warning) => `GDAL says: ${warning}.`),
    ];
    return { moves: staged.moves, warnings };
  });
}

/** GDAL marks Z with the sign bit, unless there is an M too. */
function ogrTypeCode({ code: found, hasZ, hasM }: LayerType, profile: OgrProfile): number {
  // With no geometry to go by, a layer that must have one kind is given points.
  const code = profile.oneKind && found === ANY_TYPE ? POINT : found;
  // Readers do not expect dimensions on a layer of any type, so it has them only where they would else be lost.
  if (code === ANY_TYPE && !profile.fillsZ) return code;
  if (hasM) return code + (hasZ ? 3000 : 2000);
  return hasZ ? code | (1 << 31) : code;
}
