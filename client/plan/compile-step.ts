/** The steps that Spark runs itself, and which of its input's columns each one reads. */

import type * as proto from "../connect/generated/messages.js";
import { compileLiteral } from "../values/literal.js";
import { compileCombination } from "./compile-combination.js";
import { compileStatistic } from "./compile-statistic.js";
import { column, columnsRead, type Expression, type Needed, withoutColumns } from "./expressions.js";
import { parsedName } from "./parsed-name.js";
import type {
  AggregateRelation,
  ColumnStep,
  Combination,
  Grouping,
  Relation,
  RowStep,
  StatisticStep,
} from "./relations.js";

/** Compiles what a step is made of. */
export interface Parts {
  relation(node: Relation, needed: Needed): Promise<proto.Relation>;
  expression(node: Expression): proto.Expression;
  order(node: Expression): proto.Expression_SortOrder;
}

type SingleStep = ColumnStep | RowStep | AggregateRelation | StatisticStep;

export async function compileStep(
  node: SingleStep | Combination,
  needed: Needed,
  parts: Parts,
): Promise<proto.Relation> {
  if (node.kind === "join" || node.kind === "setOperation") return compileCombination(node, parts);
  return stepOver(await parts.relation(node.input, neededBelow(node, needed)), node, parts);
}

function neededBelow(node: SingleStep, needed: Needed): Needed {
  switch (node.kind) {
    case "project":
      return columnsRead(node.columns);
    case "withColumn":
      return columnsRead([node.value], withoutColumns(needed, [node.name]));
    case "withColumns": {
      const names = node.columns.map(([name]) => name);
      const values = node.columns.map(([, value]) => value);
      return columnsRead(values, withoutColumns(needed, names));
    }
    case "rename": {
      const before = node.names.map(([from]) => column(from));
      const after = node.names.map(([, to]) => to);
      return columnsRead(before, withoutColumns(needed, after));
    }
    case "filter":
      return columnsRead([node.condition], needed);
    case "sort":
      return columnsRead(node.order, needed);
    case "repartition":
      return columnsRead(node.by, needed);
    case "aggregate": {
      const pivot = node.grouping?.kind === "pivot" ? [node.grouping.column] : [];
      const sets = node.grouping?.kind === "sets" ? node.grouping.sets.flat() : [];
      return columnsRead([...node.groups, ...node.results, ...pivot, ...sets]);
    }
    case "deduplicate":
    case "dropNulls":
    case "fillNulls":
    case "replace":
      return node.names.length > 0 ? columnsRead(node.names.map(column), needed) : "all";
    case "describe":
    case "corr":
    case "cov":
    case "crosstab":
    case "freqItems":
    case "quantiles":
      return node.names.length > 0 ? columnsRead(node.names.map(column)) : "all";
    case "sample":
      return node.stable ? "all" : needed;
    case "drop":
    case "alias":
    case "limit":
    case "offset":
    case "tail":
    case "coalesce":
      return needed;
    default:
      return "all";
  }
}

function stepOver(input: proto.Relation, node: SingleStep, parts: Parts): proto.Relation {
  const { expression, order } = parts;
  switch (node.kind) {
    case "project":
      return { project: { input, expressions: node.columns.map(expression) } };
    case "withColumn":
      return { withColumns: { input, aliases: [{ expr: expression(node.value), name: [node.name] }] } };
    case "withColumns": {
      const aliases = node.columns.map(([name, value]) => ({ expr: expression(value), name: [name] }));
      return { withColumns: { input, aliases } };
    }
    case "drop":
      return { drop: { input, columnNames: node.names } };
    case "rename":
      return { withColumnsRenamed: { input, renames: renamesAtOnce(node.names) } };
    case "toDF":
      return { toDf: { input, columnNames: node.names } };
    case "alias":
      return { subqueryAlias: { input, alias: node.name } };
    case "transpose":
      return { transpose: { input, indexColumns: node.index.map(expression) } };
    case "unpivot":
      return {
        unpivot: {
          input,
          ids: node.ids.map(expression),
          values: node.values && { values: node.values.map(expression) },
          variableColumnName: node.variableName,
          valueColumnName: node.valueName,
        },
      };
    case "aggregate":
      return {
        aggregate: {
          input,
          groupingExpressions: node.groups.map(expression),
          aggregateExpressions: node.results.map(expression),
          ...compileGrouping(node.grouping, parts),
        },
      };
    case "filter":
      return { filter: { input, condition: expression(node.condition) } };
    case "sort":
      return { sort: { input, order: node.order.map(order), isGlobal: node.global } };
    case "limit":
      return { limit: { input, limit: node.count } };
    case "offset":
      return { offset: { input, offset: node.count } };
    case "tail":
      return { tail: { input, limit: node.count } };
    case "repartition": {
      const numPartitions = node.partitions;
      if (node.by.length === 0) return { repartition: { input, numPartitions, shuffle: true } };
      const partitionExprs = node.by.map((key) => (node.ranges ? { sortOrder: order(key) } : expression(key)));
      return { repartitionByExpression: { input, partitionExprs, numPartitions } };
    }
    case "coalesce":
      return { repartition: { input, numPartitions: node.partitions, shuffle: false } };
    case "deduplicate": {
      const { names, withinWatermark } = node;
      return { deduplicate: { input, columnNames: names, allColumnsAsKeys: names.length === 0, withinWatermark } };
    }
    case "watermark":
      return { withWatermark: { input, eventTime: parsedName(node.name), delayThreshold: node.delay } };
    case "hint":
      return { hint: { input, name: node.name, parameters: node.parameters.map(expression) } };
    case "sample": {
      const { bounds, seed, withReplacement, stable } = node;
      const [lowerBound, upperBound] = bounds;
      return { sample: { input, lowerBound, upperBound, seed, withReplacement, deterministicOrder: stable } };
    }
    default:
      return compileStatistic(input, node, parts);
  }
}

/** Spark renames in turn, so a swap would give both columns one name. Passing names keep the renames apart. */
function renamesAtOnce(names: readonly (readonly [string, string])[]): proto.WithColumnsRenamed_Rename[] {
  const passing = (index: number): string => `gbx_renamed_${index}`;
  return [
    ...names.map(([from], index) => ({ colName: from, newColName: passing(index) })),
    ...names.map(([, to], index) => ({ colName: passing(index), newColName: to })),
  ];
}

function compileGrouping(grouping: Grouping | undefined, { expression }: Parts): proto.Aggregate {
  switch (grouping?.kind) {
    case undefined:
      return { groupType: "GROUP_TYPE_GROUPBY" };
    case "rollup":
      return { groupType: "GROUP_TYPE_ROLLUP" };
    case "cube":
      return { groupType: "GROUP_TYPE_CUBE" };
    case "sets": {
      const groupingSets = grouping.sets.map((set) => ({ groupingSet: set.map(expression) }));
      return { groupType: "GROUP_TYPE_GROUPING_SETS", groupingSets };
    }
    case "pivot": {
      const values = grouping.values.map((value) => compileLiteral(value));
      return { groupType: "GROUP_TYPE_PIVOT", pivot: { col: expression(grouping.column), values } };
    }
  }
}
