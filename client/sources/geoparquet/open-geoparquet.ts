import type { Field } from "../../catalogue/stages.js";
import { GbxError } from "../../errors.js";
import type { Compiler } from "../../plan/compiler.js";
import { alias, cast, literal } from "../../plan/expressions.js";
import type { Relation } from "../../plan/relations.js";
import type { Source, SourceRequest } from "../../tiers/tier.js";
import { folderValues } from "./folder-values.js";
import { type Footer, footersOf } from "./footer.js";
import { type Layout, layoutOf, mergedFields } from "./layout.js";
import { readParquet } from "./spark-parquet.js";

/** Files that Spark can read as one, since they have the same columns and CRS. */
interface Group {
  readonly path: string;
  readonly layout: Layout;
  readonly addresses: string[];
}

export async function openGeoParquet(compiler: Compiler, { paths }: SourceRequest): Promise<Source> {
  const footers = await footersOf(compiler, paths);
  const groups = grouped(footers, paths);
  const native = compiler.connection.sparkIsAtLeast(4, 1) ? undefined : footers.find(hasNativeGeometry);
  if (native) {
    throw new GbxError(
      `${native.path}: Spark 4.0 cannot read Parquet's types GEOMETRY and GEOGRAPHY. Use a later Spark, or save the ` +
        "file as GeoParquet 1.",
    );
  }
  const fields = mergedFields(groups);
  const rows = union(groups.map((group) => rowsOf(compiler, group, fields)));
  // Spark itself prunes the columns.
  return { fields, largestFeatureBytes: featureBytes(footers), read: () => compiler.compile(rows) };
}

/** Spark splits files between row groups, so with fewer it cannot keep the cores busy. */
const FEWEST_ROW_GROUPS = 8;
const FEWEST_ROWS = 100_000;

/**
 * A footer gives only each row group's mean. That stands for the largest where the rows are so many that one feature
 * hardly counts, and otherwise the size is unknown.
 */
function featureBytes(footers: readonly Footer[]): number {
  const groups = footers.flatMap(({ rowGroups }) => rowGroups).filter(({ num_rows }) => num_rows > 0n);
  const rows = groups.reduce((sum, { num_rows }) => sum + Number(num_rows), 0);
  if (groups.length < FEWEST_ROW_GROUPS || rows < FEWEST_ROWS) return Number.POSITIVE_INFINITY;
  return groups.reduce((most, group) => Math.max(most, Number(group.total_byte_size / group.num_rows)), 0);
}

const hasNativeGeometry = ({ columns }: Footer): boolean =>
  columns.some(({ element }) => /^GEO/.test(element.logical_type?.type ?? ""));

function grouped(footers: readonly Footer[], given: readonly string[]): Group[] {
  const groups = new Map<string, Group>();
  for (const footer of footers) {
    const { path, address } = footer;
    if (/\/([._][^/]*|[^/]*:[^/]*)$/.test(address)) {
      throw new GbxError(`${path}: Spark cannot read a file whose name starts with . or _ or has a colon. Rename it.`);
    }
    const layout = layoutOf(footer, folderValues(path, given));
    const key = JSON.stringify(layout);
    const group = groups.get(key) ?? { path, layout, addresses: [] };
    groups.set(key, group);
    group.addresses.push(address);
  }
  return [...groups.values()];
}

function rowsOf(compiler: Compiler, { layout, addresses }: Group, fields: readonly Field[]): Relation {
  const present = [...layout.attributes, ...layout.geometries].filter(({ isUntyped }) => !isUntyped);
  const values = new Map(present.map(({ name, value }) => [name, value]));
  const columns = fields.map(({ name, type }) => alias(cast(values.get(name) ?? literal(null), type), name));
  return { kind: "project", input: readParquet(compiler, addresses, layout.stored), columns };
}

/** As a balanced tree, since a message cannot be nested as deep as there may be folders. */
function union(parts: readonly Relation[]): Relation {
  const half = parts.length >> 1;
  return half === 0 ? parts[0] : { kind: "union", inputs: [union(parts.slice(0, half)), union(parts.slice(half))] };
}
