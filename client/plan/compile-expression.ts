import { groupTwin } from "../catalogue/signatures.js";
import { typeToProto } from "../connect/data-types.js";
import type * as proto from "../connect/generated/messages.js";
import { type RewriteContext, rewriteSql } from "../sql/rewrite.js";
import { quoteName } from "../sql/tokens.js";
import { columnReference } from "../tiers/tier.js";
import { compileLiteral, literalExpression } from "../values/literal.js";
import type { Expression, WindowDefinition } from "./expressions.js";
import { forSession } from "./own-calls.js";

export function compileExpression(expression: Expression, context: RewriteContext): proto.Expression {
  const compile = (child: Expression): proto.Expression => compileExpression(child, context);
  switch (expression.kind) {
    case "column":
      return columnReference(expression.name);
    case "qualified":
      return {
        unresolvedAttribute: { unparsedIdentifier: [expression.alias, expression.name].map(quoteName).join(".") },
      };
    case "path":
      return expression.text.endsWith(".*")
        ? { unresolvedStar: { unparsedTarget: expression.text } }
        : { unresolvedAttribute: { unparsedIdentifier: expression.text } };
    case "star":
      return { unresolvedStar: {} };
    case "literal":
      return literalExpression(expression.value);
    case "sql":
      return { expressionString: { expression: rewriteSql(expression.text, context) } };
    case "call": {
      const { name, args } = forSession(expression, context);
      return {
        unresolvedFunction: { functionName: name, arguments: args.map(compile), isDistinct: expression.distinct },
      };
    }
    case "alias":
      return { alias: { expr: compile(expression.child), name: [expression.name] } };
    case "aliases":
      return { alias: { expr: compile(expression.child), name: expression.names } };
    case "cast": {
      const evalMode = expression.orNull ? "EVAL_MODE_TRY" : undefined;
      return { cast: { expr: compile(expression.child), type: typeToProto(expression.type), evalMode } };
    }
    case "field":
      return {
        unresolvedExtractValue: {
          child: compile(expression.child),
          extraction: { literal: { string: expression.name } },
        },
      };
    case "item":
      return { unresolvedExtractValue: { child: compile(expression.child), extraction: compile(expression.key) } };
    case "update":
      return {
        updateFields: {
          structExpression: compile(expression.child),
          fieldName: quoteName(expression.name),
          valueExpression: expression.value && compile(expression.value),
        },
      };
    case "lambda": {
      const variables = expression.variables.map((name) => ({ nameParts: [name] }));
      return { lambdaFunction: { function: compile(expression.child), arguments: variables } };
    }
    case "variable":
      return { unresolvedNamedLambdaVariable: { nameParts: [expression.name] } };
    case "window":
      return compileWindow(expression.child, expression.over, context);
    case "order":
      return { sortOrder: compileOrder(expression, context) };
  }
}

function compileWindow(child: Expression, over: WindowDefinition, context: RewriteContext): proto.Expression {
  const { partition, order, frame } = over;
  const windowed = (windowFunction: proto.Expression): proto.Expression => ({
    window: {
      windowFunction,
      partitionSpec: partition.map((key) => compileExpression(key, context)),
      orderSpec: order.map((key) => compileOrder(key, context)),
      frameSpec: frame && {
        frameType: frame.unit === "rows" ? "FRAME_TYPE_ROW" : "FRAME_TYPE_RANGE",
        lower: compileBound(frame.start),
        upper: compileBound(frame.end),
      },
    },
  });
  const compiled = compileExpression(child, context);
  const { functionName, arguments: [rows, ...constants] = [] } = compiled.unresolvedFunction ?? {};
  if (child.kind !== "call" || functionName !== groupTwin(child.name)) return windowed(compiled);
  // The twin of an aggregate is a scalar. What aggregates is the `collect_list` inside it.
  return { unresolvedFunction: { functionName, arguments: [windowed(rows), ...constants] } };
}

function compileBound(offset: number | bigint): proto.Expression_Window_WindowFrame_FrameBoundary {
  if (Number(offset) === 0) return { currentRow: true };
  return Number.isFinite(Number(offset)) ? { value: { literal: compileLiteral(offset) } } : { unbounded: true };
}

/** Unless the key says otherwise, NULLs come first going up and last going down, as in Spark. */
export function compileOrder(expression: Expression, context: RewriteContext): proto.Expression_SortOrder {
  const key = expression.kind === "order" ? expression : { child: expression, descending: false, nullsFirst: true };
  const { child, descending, nullsFirst = !descending } = key;
  return {
    child: compileExpression(child, context),
    direction: descending ? "SORT_DIRECTION_DESCENDING" : "SORT_DIRECTION_ASCENDING",
    nullOrdering: nullsFirst ? "SORT_NULLS_FIRST" : "SORT_NULLS_LAST",
  };
}
