import { type InspectOptions, inspect } from "node:util";
import type { Schema } from "../catalogue/types.js";
import { type ActionOptions, during } from "../connect/action.js";
import { fieldsOf, knownFields } from "../display/columns.js";
import { type ExploreOptions, explore } from "../display/map/explore.js";
import type { InteractiveMap } from "../display/map/interactive-map.js";
import { jupyterDisplay, type MimeBundle } from "../display/notebook/kernel.js";
import { isPrintedByTslab, showWhenReady } from "../display/notebook/tslab.js";
import { beforePrinting } from "../display/repl/attend.js";
import { withoutJobs } from "../display/repl/without-jobs.js";
import { schemaText } from "../display/schema-text.js";
import { tableOutput } from "../display/table/table-output.js";
import type { Compiler } from "../plan/compiler.js";
import type { Relation } from "../plan/relations.js";
import { FrameActions } from "./actions.js";
import { checkCount } from "./step-arguments.js";

/** The part of a `DataFrame` that shows it to a person: in a terminal, in a notebook or on a map. */
export abstract class FrameDisplay<S extends Schema> extends FrameActions<S> {
  readonly #compiler: Compiler;
  readonly #relation: Relation;

  /** @internal */
  constructor(compiler: Compiler, relation: Relation) {
    super(compiler, relation);
    this.#compiler = compiler;
    this.#relation = relation;
  }

  /** Prints the first rows as a table. `truncate` is the most characters in a cell, or false for no limit. */
  async show(
    rows = 20,
    truncate: number | boolean = true,
    options?: ActionOptions & { readonly vertical?: boolean },
  ): Promise<void> {
    const numRows = checkCount("show", rows, 0);
    const width = truncate === true ? 20 : Number(truncate);
    const table = await during(options, async () => {
      const input = await this.#compiler.compile(this.#relation);
      const { vertical } = options ?? {};
      return this.#compiler.connection.table({ showString: { input, numRows, truncate: width, vertical } });
    });
    console.log(String(table.getChildAt(0)?.get(0)).trimEnd());
  }

  /**
   * Draws the first geometries, rasters or map tiles on an interactive map, which says so if it is only a sample. In a
   * notebook, make it the cell's value. Elsewhere, `save` it.
   */
  explore(options: ExploreOptions<keyof S & string> = {}): Promise<InteractiveMap> {
    return during(options, () => explore(this.#compiler, this.#relation, options));
  }

  /** @internal */
  [jupyterDisplay](): Promise<MimeBundle> {
    return during(undefined, () => tableOutput(this.#compiler, this.#relation));
  }

  /** @internal */
  async [beforePrinting](): Promise<void> {
    if (!knownFields(this.#relation)) await withoutJobs(() => fieldsOf(this.#compiler, this.#relation));
  }

  /** @internal */
  [inspect.custom](depth: number | null, options: InspectOptions): string {
    if (isPrintedByTslab(depth, options)) return showWhenReady(this[jupyterDisplay]());
    return schemaText(knownFields(this.#relation));
  }
}
