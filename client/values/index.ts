export {
  type ArrayType,
  type DataType,
  type DayTimeIntervalType,
  type DecimalType,
  type MapType,
  type NotNull,
  type OtherType,
  type Schema,
  type SimpleType,
  type SpatialType,
  type StructType,
  type TimeType,
  t,
  type YearMonthIntervalType,
} from "../catalogue/types.js";
export { ExactDecimal } from "./decimals.js";
export { type TypedValue, typed } from "./literal.js";
export type { Geometry } from "./scalars.js";
export { CalendarInterval, DayTimeInterval, PreciseDate, YearMonthInterval } from "./times.js";
export type { InputRow, InputValue, Row, Value } from "./typing.js";
export type { Variant } from "./variant.js";
