export {
  type ArrayType,
  type DataType,
  type DecimalType,
  type MapType,
  type NotNull,
  type OtherType,
  type Schema,
  type SimpleType,
  type StructType,
  t,
} from "../catalogue/types.js";
export type { Row, Value } from "./typing.js";
