/** From a frame and its layer options to the rows that the cut takes. */

import type { LayerSettings } from "../../catalogue/stages.js";
import { type DataType, type Schema, t, typeName } from "../../catalogue/types.js";
import { schemaFromProto, typeFromProto } from "../../connect/data-types.js";
import { GbxError } from "../../errors.js";
import type { Compiler } from "../../plan/compiler.js";
import { call, cast, column, type Expression, literal } from "../../plan/expressions.js";
import { orderedSource, project, type Relation } from "../../plan/relations.js";
import { stem } from "../../sources/stem.js";
import { columnNamed, findColumn } from "../../suggest.js";
import { companionOf, geometryAmong, isSparkGeometry } from "../geometry-column.js";
import { sourceCrs } from "./source-crs.js";

export interface LayerRequest {
  readonly relation: Relation;
  readonly layer?: string;
  readonly geometry?: string;
  readonly crs?: string;
  readonly include?: readonly string[];
  readonly id?: string;
  readonly orderBy: readonly Expression[];
}

export interface LayerInput {
  readonly settings: LayerSettings;
  readonly attributeTypes: readonly DataType[];
  readonly descending: readonly boolean[];
  /** `geometry` and `crs` alone. */
  readonly shapes: Relation;
  readonly hasIds: boolean;
  features(): Promise<{ readonly rows: Relation; readonly columns: readonly string[]; readonly isShared: boolean }>;
}

/** A feature gets a share of the tasks for each so many bytes of geometry. */
const SHARE_BYTES = 32 * 1024;

const ORDERED = /^(void|boolean|(tiny|small|big)?int|float|double|decimal|string|binary|date|timestamp(_ntz)?)$/;

export async function prepareLayer(
  compiler: Compiler,
  request: LayerRequest,
  archivePath: string,
): Promise<LayerInput> {
  const { relation } = request;
  const files = orderedSource(relation);
  const name = request.layer ?? stem(files?.paths.length === 1 ? files.paths[0] : archivePath);
  if (typeof name !== "string" || name === "") throw new GbxError("A layer's name cannot be empty.");
  const source = files?.paths.join(", ") ?? `Layer "${name}"`;

  const listed = await compiler.columns(relation);
  const names = listed.map((field) => field.name ?? "");
  const schema = schemaFromProto(listed);
  const geometry = geometryAmong(
    names.map((name) => ({ name, type: schema[name] })),
    request.geometry,
    "geometry",
    source,
  ).name;
  const attributes = request.include
    ? [...new Set(request.include.map((wanted) => findColumn(wanted, names, source)))]
    : names.filter((other) => other !== geometry && !belongsToGeometry(other, schema));
  // Numbered in the order read, rows keep that order however they are later moved.
  const readOrder = files ? [call("monotonically_increasing_id")] : [];
  const order = request.orderBy.flatMap(withNullOrder);
  const keys = order.length > 0 ? await orderKeys(compiler, relation, order, source) : readOrder;

  const shape = { geometry: column(geometry), crs: sourceCrs(request.crs, geometry, names) };
  const columns: Record<string, Expression> = {
    ...shape,
    ...(request.id !== undefined && { id: column(findColumn(request.id, names, source)) }),
    ...Object.fromEntries(keys.map((key, i) => [`order_${i}`, key])),
    ...Object.fromEntries(attributes.map((attribute, i) => [`attribute_${i}`, column(attribute)])),
  };
  return {
    settings: { name, source, attributes },
    attributeTypes: attributes.map((attribute) => schema[attribute]),
    descending: keys.map((_, i) => order[i]?.kind === "order" && order[i].descending),
    shapes: project(relation, shape),
    hasIds: request.id !== undefined,
    async features() {
      const rows = project(relation, columns);
      // A reader's splits already spread small features evenly.
      if (files && (await compiler.source(files)).largestFeatureBytes <= SHARE_BYTES)
        return { rows, columns: Object.keys(columns), isShared: false };
      const { connection } = compiler;
      const dealt = spread(
        rows,
        schema[geometry],
        2 * (await connection.cores()),
        connection.databricks === "serverless",
      );
      return { rows: dealt, columns: [...Object.keys(columns), "share", "shares"], isShared: true };
    },
  };
}

/** The kernels put NULLs first going up and last going down. Any other wish takes a key of its own in front. */
function withNullOrder(key: Expression): Expression[] {
  if (key.kind !== "order" || key.nullsFirst !== key.descending) return [key];
  return [{ kind: "order", child: call("isnull", key.child), descending: key.descending }, key];
}

/** The values to order by, with times as numbers. */
async function orderKeys(
  compiler: Compiler,
  relation: Relation,
  orderBy: readonly Expression[],
  source: string,
): Promise<Expression[]> {
  const keys = orderBy.map((key) => (key.kind === "order" ? key.child : key));
  const columns = await compiler.columns({ kind: "project", input: relation, columns: keys });
  return keys.map((key, index) => {
    const type = typeFromProto(columns[index].dataType);
    if (!ORDERED.test(type.kind)) {
      throw new GbxError(
        `${source}: features cannot be ordered by ${typeName(type)}. Order by numbers, text or times.`,
      );
    }
    if (type.kind === "date") return call("unix_date", key);
    return type.kind.startsWith("timestamp") ? call("unix_micros", cast(key, t.timestamp)) : key;
  });
}

/**
 * Deals the features out to `tasks` tasks, with several copies of each large one. Serverless compute may merge
 * partitions that were dealt in turn, so there they go by a key.
 */
function spread(rows: Relation, type: DataType, tasks: number, byKey: boolean): Relation {
  const shape = isSparkGeometry(type) ? call("st_asbinary", column("geometry")) : column("geometry");
  const bytes = call("octet_length", shape);
  const wanted = call("ceil", call("/", bytes, literal(SHARE_BYTES)));
  const shares = cast(call("least", call("greatest", wanted, literal(1)), literal(tasks)), t.int);
  const share = call("explode", call("sequence", literal(0), call("-", shares, literal(1))));
  const copied: Relation = { kind: "withColumn", input: rows, name: "share", value: share };
  const counted: Relation = { kind: "withColumn", input: copied, name: "shares", value: shares };
  return { kind: "repartition", input: counted, by: byKey ? [shape, column("share")] : [], partitions: tasks };
}

/** A further geometry, or a companion of any. */
export function belongsToGeometry(name: string, schema: Schema): boolean {
  const names = Object.keys(schema);
  const owner = columnNamed(name.replace(/_srid(_proj)?$/i, ""), names);
  return isSparkGeometry(schema[name]) || (owner !== undefined && companionOf(owner, "_srid", names) !== undefined);
}
