import { GbxError } from "../../errors.js";
import type { WindowDefinition } from "../../plan/expressions.js";
import { type ColumnOf, columnNode, node } from "../column.js";
import type { NodeOf } from "../node-of.js";

type Offset = number | bigint;

/** The rows that `Column.over` sees from each row. */
export class WindowSpec {
  readonly [node]: NodeOf<"window">;

  /** @internal */
  constructor(definition: WindowDefinition) {
    this[node] = definition;
  }

  partitionBy(...keys: readonly (ColumnOf | string)[]): WindowSpec {
    return new WindowSpec({ ...this[node], partition: keys.map(columnNode) });
  }

  orderBy(...keys: readonly (ColumnOf | string)[]): WindowSpec {
    return new WindowSpec({ ...this[node], order: keys.map(columnNode) });
  }

  /** From so many rows after the current one to so many, both counted. Earlier rows are negative. */
  rowsBetween(start: number, end: number): WindowSpec {
    for (const offset of [start, end]) {
      if (Number.isFinite(offset) && offset !== (offset | 0))
        throw new GbxError(`rowsBetween() takes whole numbers of 32 bits or Window's bounds, not ${offset}.`);
    }
    return this.#framed("rows", start, end);
  }

  /** The rows whose ordering key is from `start` to `end` more than the current row's. */
  rangeBetween(start: Offset, end: Offset): WindowSpec {
    return this.#framed("range", start, end);
  }

  #framed(unit: "rows" | "range", start: Offset, end: Offset): WindowSpec {
    if (!(start <= end) || start === Infinity || end === -Infinity)
      throw new GbxError(`${unit}Between(${start}, ${end}) holds no rows. Give the earlier bound first.`);
    return new WindowSpec({ ...this[node], frame: { unit, start, end } });
  }
}

class WholeFrame extends WindowSpec {
  readonly unboundedPreceding: number = -Infinity;
  readonly currentRow: number = 0;
  readonly unboundedFollowing: number = Infinity;
}

/** The window of all the rows, from which others are built: `Window.partitionBy("road").orderBy("km")`. */
export const Window = new WholeFrame({ partition: [], order: [] });
