import type { Data } from "apache-arrow";
import type { DataType } from "../catalogue/types.js";

export function dataOf(_type: DataType, _values: ArrayLike<unknown>): Data {
  throw new Error("unwritten");
}
