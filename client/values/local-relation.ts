import type { Table } from "apache-arrow";
import type { Schema } from "../catalogue/types.js";
import type { Connection } from "../connect/connection.js";
import type * as proto from "../connect/generated/messages.js";

export function localRelation(
  _data: Table | Iterable<object>,
  _schema: Schema | undefined,
): (connection: Connection) => Promise<proto.Relation> {
  throw new Error("unwritten");
}
