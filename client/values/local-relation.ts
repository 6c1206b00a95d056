/** Local data as a relation. Large data goes ahead of the plan in pieces, which the server caches for the session. */

import { createHash } from "node:crypto";
import * as arrow from "apache-arrow";
import protobuf from "protobufjs/light.js";
import { type DataType, orderedSchema, type Schema, structName, t, typeName } from "../catalogue/types.js";
import type { Connection } from "../connect/connection.js";
import { typeToProto } from "../connect/data-types.js";
import type * as proto from "../connect/generated/messages.js";
import { once } from "../connect/once.js";
import { GbxError } from "../errors.js";
import { arrowField } from "./arrow-types.js";
import { inferSchema } from "./infer.js";
import { shown } from "./misfit.js";
import { type Columns, objectPieces, type Piece, tableColumns, tablePieces } from "./pieces.js";

/** Up to this size, data travels inside each plan that uses it. */
const INLINE_BYTES = 1 << 20;

/** The data is checked and copied at once, so a later change to it does not reach the frame. */
export function localRelation(
  data: arrow.Table | Iterable<object>,
  declared: Schema | undefined,
): (connection: Connection) => Promise<proto.Relation> {
  const [columns, pieces] = piecesOf(data, declared);
  const sent: Columns = columns.map(([, type], index) => [`_${index}`, asRead(type)]);
  const isCast = columns.some(([, type], index) => typeName(type) !== typeName(sent[index][1]));
  const schema = structName(isCast ? sent : columns);
  const finished = (input: proto.Relation): proto.Relation => (isCast ? castTo(columns, input) : input);
  const streams = Array.from(pieces, (piece) => streamOf(piece, columns));
  if (streams.length <= 1 && (streams[0]?.length ?? 0) <= INLINE_BYTES) {
    return async () => finished({ localRelation: { data: streams[0], schema } });
  }
  return once(async (connection: Connection) => {
    const relations: proto.Relation[] = [];
    for (const stream of streams) relations.push(await cached(connection, stream, schema));
    return finished(unionOf(relations));
  }, new WeakMap());
}

/** A program can hold a second copy of Arrow, whose tables are of another class. */
const isTable = (data: object): data is arrow.Table => "batches" in data && "schema" in data;

function piecesOf(data: arrow.Table | Iterable<object>, declared: Schema | undefined): [Columns, Iterable<Piece>] {
  if (typeof data !== "object" || data === null || !(Symbol.iterator in data)) {
    throw new GbxError(`createDataFrame takes an iterable of objects or an Arrow table, but was given ${shown(data)}.`);
  }
  if (isTable(data)) {
    const columns = tableColumns(data, declared);
    return [columns, tablePieces(data, columns)];
  }
  if (declared) return [Object.entries(declared), objectPieces(data, declared)];
  const rows = [...data];
  const schema = inferSchema(rows);
  return [Object.entries(schema), objectPieces(rows, schema)];
}

/** The type that Spark takes a column for. Arrow does not carry an interval's units. */
function asRead(type: DataType): DataType {
  switch (type.kind) {
    case "year_month_interval":
      return t.interval("year", "month");
    case "day_time_interval":
      return t.interval("day", "second");
    case "array":
      return t.array(asRead(type.element));
    case "map":
      return t.map(asRead(type.key), asRead(type.value));
    case "struct":
      return t.struct(orderedSchema(Object.entries(type.fields).map(([name, field]) => [name, asRead(field)])));
    default:
      return type;
  }
}

function castTo(columns: Columns, input: proto.Relation): proto.Relation {
  const expressions = columns.map(([name, type], index): proto.Expression => {
    const cast = { expr: { unresolvedAttribute: { unparsedIdentifier: `_${index}` } }, type: typeToProto(type) };
    return { alias: { expr: { cast }, name: [name] } };
  });
  return { project: { input, expressions } };
}

/** Spark takes the names from the schema beside the data, where they may repeat. */
function streamOf({ length, columns: children }: Piece, columns: Columns): Uint8Array {
  const fields = columns.map(([, type], index) => arrowField(`_${index}`, type));
  const data = new arrow.Data(new arrow.Struct(fields), 0, length, 0, undefined, [...children]);
  return arrow.tableToIPC(new arrow.Table(new arrow.RecordBatch(new arrow.Schema(fields), data)), "stream");
}

const LENGTH_DELIMITED = 2;
const tag = (field: number): number => (field << 3) | LENGTH_DELIMITED;

/** What the server caches is an encoded `LocalRelation` message. */
async function cached(connection: Connection, stream: Uint8Array, schema: string): Promise<proto.Relation> {
  const message = protobuf.Writer.create().uint32(tag(1)).bytes(stream).uint32(tag(2)).string(schema).finish();
  const hash = createHash("sha256").update(message).digest("hex");
  await connection.upload(`cache/${hash}`, message);
  return { cachedLocalRelation: { hash } };
}

/** Balanced, to stay within the depth that a plan may have. */
function unionOf(relations: readonly proto.Relation[]): proto.Relation {
  if (relations.length === 1) return relations[0];
  const half = relations.length >> 1;
  const [leftInput, rightInput] = [relations.slice(0, half), relations.slice(half)].map(unionOf);
  return { setOp: { leftInput, rightInput, setOpType: "SET_OP_TYPE_UNION", isAll: true } };
}
