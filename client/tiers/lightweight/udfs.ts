import { createHash } from "node:crypto";
import { arrayTwin, groupTwin } from "../../catalogue/signatures.js";
import { t } from "../../catalogue/types.js";
import type { Connection } from "../../connect/connection.js";
import { typeToProto } from "../../connect/data-types.js";
import type * as proto from "../../connect/generated/messages.js";
import { once } from "../../connect/once.js";
import type { Udf } from "../../udf/definition.js";
import type { Columns } from "../tier.js";
import { EvalType, pythonType } from "./python-command.js";
import type { Runtime } from "./runtime.js";

/** The users' functions of one session. */
export class Udfs {
  /** Registers a function under its own id, for the DSL. */
  readonly use: (udf: Udf) => Promise<void> = once((udf) => this.#register(udf.id, udf), new WeakMap());
  readonly #byName = new Map<string, Udf>();

  constructor(
    private readonly connection: Connection,
    private readonly runtime: () => Promise<Runtime>,
  ) {}

  /** The function that SQL means by a name in lower case, if it is one of these. */
  named(name: string): Udf | undefined {
    return this.#byName.get(name);
  }

  async name(name: string, udf: Udf): Promise<void> {
    await this.#register(name, udf);
    this.#byName.set(name, udf);
  }

  async lateral(
    udf: Udf,
    input: proto.Relation,
    kept: Columns,
    args: readonly string[],
    generated: Columns,
  ): Promise<proto.Relation> {
    const request = { ...(await requestFor(udf)), deterministic: udf.deterministic };
    return (await this.runtime()).lateral(request, input, kept, args, generated);
  }

  /** An aggregate or a table function is registered as its twin, which is what the client turns calls of it into. */
  async #register(name: string, udf: Udf): Promise<void> {
    const request = await requestFor(udf);
    const returns = udf.kind === "generator" ? t.array(request.udf.returns) : request.udf.returns;
    const functionName = { scalar: name, aggregate: groupTwin(name), generator: arrayTwin(name) }[udf.kind];
    const row = Object.fromEntries(udf.args.map((arg) => [arg.name, arg.type]));
    const input = t.struct(
      udf.kind === "aggregate" ? { rows: t.array(t.struct(row)) } : udf.args.length > 0 ? row : { none: t.int },
    );

    const runtime = await this.runtime();
    const described = { ...request, input: pythonType(input), returns: pythonType(returns) };
    const made = runtime.hasArrowUdfs
      ? runtime.function("arrow_scalar", EvalType.arrowScalar, described)
      : runtime.function("converted_scalar", EvalType.rows, described);
    const pythonUdf = { ...made, outputType: typeToProto(returns) };
    await this.connection.run({ registerFunction: { functionName, deterministic: udf.deterministic, pythonUdf } });
  }
}

/** The hash is what a sidecar knows the function by once it has been sent. */
async function requestFor(udf: Udf) {
  const request = await udf.request();
  return { name: udf.id, udf: request, udfHash: createHash("sha256").update(JSON.stringify(request)).digest("hex") };
}
