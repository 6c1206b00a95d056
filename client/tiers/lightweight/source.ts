/** Reading files as stages on the workers, so that even finding a large file's columns uses every core. */

import type { Stage } from "../../catalogue/declarations.js";
import {
  inspectSource,
  listSource,
  planSource,
  readSource,
  type SourceListing,
  type SourcePlan,
} from "../../catalogue/stages.js";
import type { Connection } from "../../connect/connection.js";
import { columnsToProto, columnToProto } from "../../connect/data-types.js";
import type * as proto from "../../connect/generated/messages.js";
import type { StoreOptions } from "../../stores/store-options.js";
import { taskCount } from "../task-count.js";
import { columnReference, type Source, type SourceRequest, type Tier } from "../tier.js";

const TASK_BYTES = 64 << 20;

const numbers = (count: number, numPartitions?: number): proto.Relation => ({
  range: { end: BigInt(count), step: 1n, numPartitions },
});

/** A literal that may be NULL as far as the schema shows, like a column that has been read. */
function constantColumn(name: string, string: string): proto.Expression {
  const value = {
    unresolvedFunction: { functionName: "when", arguments: [{ literal: { boolean: true } }, { literal: { string } }] },
  };
  return { alias: { expr: value, name: [name] } };
}

export async function openSource(
  tier: Tier,
  connection: Connection,
  request: SourceRequest,
  stores: StoreOptions,
): Promise<Source> {
  const { format, options, paths } = request;
  const run = <S>(stage: Stage<S>, settings: S, input: proto.Relation, columns = ["id"]): Promise<proto.Relation> =>
    tier.stage(stage.name, settings, input, columns, columnsToProto(stage.yields), stores);
  const answer = async <A>(relation: proto.Relation): Promise<A> =>
    JSON.parse((await connection.table(relation)).getChildAt(0)?.get(0));

  const planFrom = async (probes: readonly unknown[]): Promise<SourcePlan> => {
    const input = await run(inspectSource, { format, options, probes }, numbers(probes.length));
    const gathered = { repartition: { input, numPartitions: 1, shuffle: true } };
    return answer(await run(planSource, { format, options }, gathered, Object.keys(inspectSource.yields)));
  };
  const listing = await answer<SourceListing>(await run(listSource, { format, options, paths }, numbers(1, 1)));
  const { fields, splits, constants, ...notes } = "plan" in listing ? listing.plan : await planFrom(listing.probes);

  const bytes = splits.reduce((sum, split) => sum + split.bytes, 0);
  return {
    fields,
    ...notes,
    async read(wanted) {
      // A CRS in every row would be a third of what crosses the pipe, so Spark adds it.
      const isConstant = (name: string): boolean => Object.hasOwn(constants, name);
      const varying = wanted.filter(({ name }) => !isConstant(name));
      // Counting rows needs no column, but a batch needs one. The last but one is mostly a short constant.
      const read = varying.length > 0 ? varying : fields.slice(-2).slice(0, 1);
      const output = read.map(({ name, type }) => columnToProto(name, type));
      const ranges = numbers(splits.length, taskCount(splits.length, bytes, TASK_BYTES));
      const input = await tier.stage(
        readSource.name,
        { format, options, fields: read, splits },
        ranges,
        ["id"],
        output,
        stores,
      );
      if (varying.length === wanted.length) return input;
      const expressions = wanted.map(({ name }) =>
        isConstant(name) ? constantColumn(name, constants[name]) : columnReference(name),
      );
      return { project: { input, expressions } };
    },
  };
}
