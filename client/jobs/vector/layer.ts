/** The column contract: which of a frame's columns are the geometry, its CRS and the attributes. */

import { type DataType, t, typeName } from "../../catalogue/types.js";
import { fieldsFromProto } from "../../connect/data-types.js";
import { GbxError } from "../../errors.js";
import type { Compiler } from "../../plan/compiler.js";
import { unless } from "../../plan/conform.js";
import { call, cast, column, type Expression, literal } from "../../plan/expressions.js";
import type { Relation } from "../../plan/relations.js";
import { columnNamed, findColumn } from "../../suggest.js";
import { geometryAmong, isSparkGeometry } from "../geometry-column.js";

export interface ColumnOptions {
  readonly geomCol?: string;
  readonly sridCol?: string;
  readonly projCol?: string;
}

export interface Attribute {
  readonly name: string;
  readonly type: DataType;
  readonly value: Expression;
}

export interface Layer {
  /** What the expressions read. Its columns are named by position, since a frame may repeat a name. */
  readonly relation: Relation;
  readonly geometry: Attribute;
  /** `EPSG:<code>`, other text, or empty where the columns do not say. */
  readonly crs: Expression;
  readonly attributes: readonly Attribute[];
}

const isSpatial = ({ type }: Attribute): boolean => isSparkGeometry(type);

/** `format` is what errors call the writer. */
export async function layerOf(
  compiler: Compiler,
  input: Relation,
  options: ColumnOptions,
  format: string,
): Promise<Layer> {
  const columns = fieldsFromProto(await compiler.columns(input)).map((field, index) => ({
    ...field,
    value: column(`column_${index}`),
  }));
  const frame = new Frame(columns, format);
  const geometry = geometryAmong(columns, options.geomCol, "geomCol", format);
  const srid = frame.srid(geometry, options.sridCol);
  const proj = options.projCol === undefined ? frame.find(`${geometry.name}_srid_proj`) : frame.get(options.projCol);
  return {
    relation: { kind: "toDF", input, names: columns.map((_, index) => `column_${index}`) },
    geometry,
    crs: srid || isSpatial(geometry) ? crsOf(srid, proj) : ownCrs(geometry, format),
    attributes: columns
      .filter((other) => ![geometry, srid, proj].includes(other))
      .flatMap((other) => (isSpatial(other) ? frame.asWkbAndSrid(other) : [other])),
  };
}

class Frame {
  private readonly names: readonly string[];

  constructor(
    private readonly columns: readonly Attribute[],
    private readonly format: string,
  ) {
    this.names = columns.map(({ name }) => name);
  }

  get(name: string): Attribute {
    return this.columns[this.names.indexOf(findColumn(name, this.names, `${this.format}: the frame`))];
  }

  find(name: string): Attribute | undefined {
    return columnNamed(name, this.names) === undefined ? undefined : this.get(name);
  }

  srid(geometry: Attribute, given: string | undefined): Attribute | undefined {
    const found = given === undefined ? this.find(`${geometry.name}_srid`) : this.get(given);
    if (!found || /^(string|void|(tiny|small|big)?int)$/.test(found.type.kind)) return found;
    throw new GbxError(
      `${this.format}: column "${found.name}" is ${typeName(found.type)}, but an SRID is STRING or INT.`,
    );
  }

  /** A further geometry is written as the attributes that a reader would give for it. */
  asWkbAndSrid({ name, value }: Attribute): Attribute[] {
    const wkb = { name, type: t.binary, value: call("st_asbinary", value) };
    const srid = { name: `${name}_srid`, type: t.string, value: cast(call("st_srid", value), t.string) };
    return this.find(srid.name) ? [wkb] : [wkb, srid];
  }
}

function crsOf(srid: Attribute | undefined, proj: Attribute | undefined): Expression {
  const text = (given: Attribute | undefined): Expression =>
    given ? call("coalesce", cast(given.value, t.string), literal("")) : literal("");
  const code = call("upper", call("trim", text(srid)));
  return call(
    "when",
    ...[call("in", code, literal("0"), literal(""), literal("-1")), text(proj)],
    ...[call("contains", code, literal(":")), code],
    call("concat", literal("EPSG:"), code),
  );
}

/** The SRID of EWKB or EWKT. A geometry with none fails the write, which would otherwise lose its CRS unnoticed. */
function ownCrs({ name, value }: Attribute, format: string): Expression {
  const srid = call("gbx_st_srid", value);
  const message =
    `${format}: a geometry has no SRID of its own, and the frame has no column "${name}_srid" to give the CRS of ` +
    `"${name}". Add one, as with withColumn(${JSON.stringify(`${name}_srid`)}, F.lit(4326)), or name another as the ` +
    'option "sridCol". 0 means unknown.';
  const crs = call("coalesce", call("concat", literal("EPSG:"), cast(srid, t.string)), literal(""));
  return unless(call("=", srid, literal(0)), [literal(message)], crs);
}
