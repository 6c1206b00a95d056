import { formats } from "../../catalogue/formats.js";
import type { Connection } from "../../connect/connection.js";
import { fieldsFromProto } from "../../connect/data-types.js";
import type * as proto from "../../connect/generated/messages.js";
import { once } from "../../connect/once.js";
import type { StoreOptions } from "../../stores/store-options.js";
import { type Columns, columnReference, type Source, type SourceRequest, type Tier } from "../tier.js";
import { installJar } from "./install.js";

const namesOf = (columns: Columns): string[] => columns.map(({ name = "" }) => name);

/** Runs everything inside Spark's JVM, from a JAR that only this session sees. */
export class HeavyweightTier implements Tier {
  readonly groupTwins = false;
  readonly tableTwins = false;
  readonly usesHadoop = true;
  /** Registering all the functions costs no more than registering one. */
  readonly upload: () => Promise<void> = once(() => installJar(this.connection));
  readonly #stageFunction = once((options: string) => this.#registerStages(JSON.parse(options)));
  #stageFunctions = 0;

  constructor(private readonly connection: Connection) {}

  register(): Promise<void> {
    return this.upload();
  }

  /** Spark itself prunes the columns of this tier's sources. */
  async open({ format, paths, options }: SourceRequest, stores: StoreOptions): Promise<Source> {
    await this.upload();
    const texts = Object.fromEntries(Object.entries(options).map(([name, value]) => [name, String(value)]));
    const relation = {
      read: { dataSource: { format: formats[format].names.at(-1), paths, options: { ...texts, ...stores.reveal() } } },
    };
    const columns = await this.connection.columns(relation);
    const { largestFeatureBytes, lacksGdal } = JSON.parse(columns.at(-1)?.metadata ?? "{}");
    return {
      fields: fieldsFromProto(columns),
      largestFeatureBytes,
      lacksGdal,
      read: async () => relation,
    };
  }

  async stage(
    name: string,
    settings: unknown,
    input: proto.Relation,
    columns: readonly string[],
    output: Columns,
    stores: StoreOptions,
  ): Promise<proto.Relation> {
    const functionName = await this.#stageFunction(JSON.stringify(stores.reveal()));
    const args = [
      ...[name, JSON.stringify(settings)].map((string) => ({ literal: { string } })),
      ...columns.map(columnReference),
    ];
    const rows = {
      alias: { expr: { unresolvedFunction: { functionName, arguments: args } }, name: namesOf(output) },
    };
    return { project: { input, expressions: [rows] } };
  }

  async lateral(
    name: string,
    input: proto.Relation,
    kept: Columns,
    args: readonly string[],
    generated: Columns,
  ): Promise<proto.Relation> {
    await this.upload();
    const others = namesOf(kept).map(columnReference);
    const made = generated.length === 1 ? namesOf(generated) : ["gbx_generated"];
    const rows = {
      alias: { expr: { unresolvedFunction: { functionName: name, arguments: args.map(columnReference) } }, name: made },
    };
    const joined = { project: { input, expressions: [...others, rows] } };
    if (generated.length === 1) return joined;
    return {
      project: { input: joined, expressions: [...others, { unresolvedStar: { unparsedTarget: `${made[0]}.*` } }] },
    };
  }

  /** A plan shows a function's arguments, so each set of store options is sealed in a function of its own. */
  async #registerStages(stores: Readonly<Record<string, string>>): Promise<string> {
    await this.upload();
    if (Object.keys(stores).length === 0) return "gbx_stage";
    const options = { ...stores, stageFunction: `gbx_stage_${++this.#stageFunctions}` };
    await this.connection.columns({ read: { dataSource: { format: "register_ds", options } } });
    return options.stageFunction;
  }
}
