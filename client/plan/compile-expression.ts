import { arityProblem, functionsByName, groupTwin } from "../catalogue/signatures.js";
import { typeToProto } from "../connect/data-types.js";
import type * as proto from "../connect/generated/messages.js";
import { GbxError } from "../errors.js";
import { type RewriteContext, rewriteSql } from "../sql/rewrite.js";
import { columnReference } from "../tiers/tier.js";
import { type Call, call, type Expression, type Literal, namedStruct } from "./expressions.js";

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
      const { name, args } = forTier(expression, context);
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

function forTier(original: Call, context: RewriteContext): Call {
  const declaration = functionsByName.get(original.name);
  if (!declaration) return original;
  const problem = arityProblem(declaration, original.args.length);
  if (problem) throw new GbxError(`${original.name} ${problem}`);
  context.use(original.name);
  if (declaration.kind !== "aggregate" || !context.groupTwins) return original;

  const args = original.args.map((arg, index) => [declaration.args[index].name, arg] as const);
  const constant = args.filter(([, arg], index) => index > 0 && arg.kind === "literal");
  const rows = call("collect_list", namedStruct(args.filter((arg) => !constant.includes(arg))));
  return call(groupTwin(original.name), rows, ...(constant.length > 0 ? [namedStruct(constant)] : []));
}

function compileLiteral(value: Literal): proto.Expression_Literal {
  if (value === null) return { null: { null: {} } };
  if (value instanceof Uint8Array) return { binary: value };
  if (value instanceof Date) {
    if (Number.isNaN(value.getTime())) throw new GbxError("An invalid Date cannot be sent to Spark.");
    return { timestamp: BigInt(value.getTime()) * 1000n };
  }
  switch (typeof value) {
    case "boolean":
      return { boolean: value };
    case "string":
      return { string: value };
    case "bigint":
      if (BigInt.asIntN(64, value) !== value) throw new GbxError(`${value} does not fit in a BIGINT.`);
      return { long: value };
    default:
      if (Object.is(value, value | 0)) return { integer: value };
      return Number.isSafeInteger(value) && value !== 0 ? { long: BigInt(value) } : { double: value };
  }
}
