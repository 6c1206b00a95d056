import type { DataType, SimpleType } from "../../catalogue/types.js";
import { call, type Expression } from "../../plan/expressions.js";
import { Column, type ColumnOf, columnNode, valueNode } from "../column.js";
import type { BooleanType } from "../typing.js";
import type { ColumnOrValue, TypeOfValue } from "./argument-types.js";
import type { Common, NullOnlyIf } from "./result-types.js";

/** A choice among values of the types `Branches`, which is NULL where no condition holds. */
export class CaseColumn<T extends DataType, Branches> extends Column<T> {
  readonly #branches: readonly Expression[];

  /** @internal */
  constructor(branches: readonly Expression[]) {
    super(call("when", ...branches));
    this.#branches = branches;
  }

  /** The value where this condition is the first that holds. */
  when<V extends ColumnOrValue>(
    condition: ColumnOf<BooleanType>,
    value: V,
  ): CaseColumn<Common<T, TypeOfValue<V>>, Branches | TypeOfValue<V>> {
    return new CaseColumn([...this.#branches, columnNode(condition), valueNode(value)]);
  }

  /** The value where no condition holds. */
  otherwise<V extends ColumnOrValue>(
    value: V,
  ): Column<NullOnlyIf<Common<T, TypeOfValue<V>>, Branches | TypeOfValue<V>>> {
    return new Column(call("when", ...this.#branches, valueNode(value)));
  }
}

/** The value where a condition holds. Go on with `.when` and `.otherwise`. */
export const when = <V extends ColumnOrValue>(
  condition: ColumnOf<BooleanType>,
  value: V,
): CaseColumn<Common<SimpleType<"void">, TypeOfValue<V>>, TypeOfValue<V>> =>
  new CaseColumn([columnNode(condition), valueNode(value)]);
