import { arityProblem, functionsByName, groupTwin } from "../catalogue/signatures.js";
import { GbxError } from "../errors.js";
import type { RewriteContext } from "../sql/rewrite.js";
import { type Call, call, literal, namedStruct } from "./expressions.js";

/** A call as the session must make it, which differs from the plan's only for a `gbx` function or a UDF. */
export function forSession(original: Call, context: RewriteContext): Call {
  const { name, udf } = original;
  const callee = udf ?? functionsByName.get(name);
  if (!callee) return original;
  const problem = arityProblem(callee, original.args.length);
  if (problem) throw new GbxError(`${name} ${problem}`);
  context.use(name, udf);
  // Spark makes no batches for a function without arguments.
  if (original.args.length === 0) return call(name, literal(0));
  if (callee.kind !== "aggregate" || !(udf || context.groupTwins)) return original;

  const args = original.args.map((arg, index) => [callee.args[index].name, arg] as const);
  const constant = args.filter(([, arg], index) => index > 0 && arg.kind === "literal");
  const rows = call("collect_list", namedStruct(args.filter((arg) => !constant.includes(arg))));
  return call(groupTwin(name), rows, ...(constant.length > 0 ? [namedStruct(constant)] : []));
}
