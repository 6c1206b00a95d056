import { typeToProto } from "../connect/data-types.js";
import type * as proto from "../connect/generated/messages.js";
import { type RewriteContext, rewriteSql } from "../sql/rewrite.js";
import { columnReference } from "../tiers/tier.js";
import { compileLiteral } from "../values/literal.js";
import type { Expression } from "./expressions.js";
import { forSession } from "./own-calls.js";

export function compileExpression(expression: Expression, context: RewriteContext): proto.Expression {
  const compile = (child: Expression): proto.Expression => compileExpression(child, context);
  switch (expression.kind) {
    case "column":
      return columnReference(expression.name);
    case "path":
      return expression.text.endsWith(".*")
        ? { unresolvedStar: { unparsedTarget: expression.text } }
        : { unresolvedAttribute: { unparsedIdentifier: expression.text } };
    case "star":
      return { unresolvedStar: {} };
    case "literal":
      return { literal: compileLiteral(expression.value) };
    case "sql":
      return { expressionString: { expression: rewriteSql(expression.text, context) } };
    case "call": {
      const { name, args } = forSession(expression, context);
      return { unresolvedFunction: { functionName: name, arguments: args.map(compile) } };
    }
    case "alias":
      return { alias: { expr: compile(expression.child), name: [expression.name] } };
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
    case "order":
      return { sortOrder: compileOrder(expression, context) };
  }
}

/** NULLs come first going up and last going down, as in Spark. */
export function compileOrder(expression: Expression, context: RewriteContext): proto.Expression_SortOrder {
  const { child, descending } = expression.kind === "order" ? expression : { child: expression, descending: false };
  return {
    child: compileExpression(child, context),
    direction: descending ? "SORT_DIRECTION_DESCENDING" : "SORT_DIRECTION_ASCENDING",
    nullOrdering: descending ? "SORT_NULLS_LAST" : "SORT_NULLS_FIRST",
  };
}
