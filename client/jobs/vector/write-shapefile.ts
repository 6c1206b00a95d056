import { type Layout, type ShapefileFiles, spoolFeatures } from "../../catalogue/stages.js";
import { prjOf } from "./crs.js";
import { DBF_NAMES, type DbfField, dbfColumn, dbfTable, MAX_FILE_BYTES } from "./dbf-table.js";
import { fieldNames, renameWarnings } from "./field-names.js";
import { FieldValue } from "./field-values.js";
import { type LayerType, layerType, missingZWarnings } from "./layer-type.js";
import { emptiesWarnings, type Findings, writeParts } from "./parts.js";
import { claimShapefile } from "./shapefile-target.js";
import { assemble, type VectorWrite, writeStaged } from "./vector-write.js";

/** By WKB code. */
const SHAPE_TYPES = [0, 1, 3, 5, 8, 3, 5, 0];

export async function writeShapefile(write: VectorWrite): Promise<void> {
  const { compiler, layer, declared } = write;
  const destination = await claimShapefile(write);
  if (destination === undefined) return;
  const { shp, zip, ...files } = destination;
  const { target } = files;
  const sibling = (extension: string): string =>
    shp.slice(0, -3) + (shp.endsWith("SHP") ? extension.toUpperCase() : extension);
  const columns = layer.attributes.map(({ name }) => name);
  const names = fieldNames(columns, DBF_NAMES);
  const cells = layer.attributes.map((attribute) => dbfColumn(FieldValue.of(target, attribute)));

  await writeStaged(write, files, async (place) => {
    const settings = { ...place, emptyAsNull: true, asWkt: false, layouts: cells.map((): Layout => "bytes") };
    const findings = await writeParts(
      compiler,
      spoolFeatures,
      settings,
      layer,
      cells.map(({ value }) => value),
    );
    const type = layerType(findings.types, declared, { oneKind: "a Shapefile" }, target);
    const fields = cells.map(
      (cell, i): DbfField => ({ ...cell, name: names[i], width: Math.max(cell.width, findings.widths[i]) }),
    );
    const output: ShapefileFiles = {
      kind: "shapefile",
      shp,
      shx: sibling("shx"),
      dbf: sibling("dbf"),
      shapeType: shapeType(type),
      hasM: type.hasM,
      maxShpBytes: MAX_FILE_BYTES,
      ...dbfTable(fields, findings.rows, target),
    };
    const texts = { [sibling("cpg")]: "UTF-8" };
    if (findings.crs !== "") texts[sibling("prj")] = await prjOf(compiler, findings.crs, target);
    const { moves } = await assemble(compiler, { ...place, parts: findings.files, output, texts, zip });
    const warnings = [
      ...renameWarnings(columns, names),
      ...tableWarnings(columns, findings),
      ...emptiesWarnings(findings),
      ...missingZWarnings(findings.types, type),
    ];
    return { moves, warnings };
  });
}

function shapeType({ code, hasZ, hasM }: LayerType): number {
  const flat = SHAPE_TYPES[code];
  if (flat === 0) return flat;
  return flat + (hasZ ? 10 : hasM ? 20 : 0);
}

function tableWarnings(columns: readonly string[], { padded }: Findings): string[] {
  const warnings = columns.length > 255 ? [`it has ${columns.length} fields, and some programs read only 255.`] : [];
  const trimmed = columns.filter((_, index) => padded[index]).map((name) => `"${name}"`);
  if (trimmed.length > 0) {
    warnings.push(
      `readers will drop the spaces at the ends of text, and take empty text for NULL, in ${trimmed.join(", ")}.`,
    );
  }
  return warnings;
}
