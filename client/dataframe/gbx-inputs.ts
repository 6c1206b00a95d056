/** What a builder of `gbx` takes for each kind of argument. A string names a column, except for text or a CRS. */

import type { ArrayType, SimpleType, StructType } from "../catalogue/types.js";
import type { ColumnOf } from "./column.js";
import type { IntegralType, NumericType, StringType } from "./typing.js";

export type GeometryInput = ColumnOf<SimpleType<"binary" | "string">> | string | Uint8Array;
export type GeometriesInput = ColumnOf<ArrayType> | string | readonly (string | Uint8Array | null)[] | null;
export type StructInput = ColumnOf<StructType> | string | null;
export type IntInput = ColumnOf<IntegralType> | string | number | bigint;
export type DoubleInput = ColumnOf<NumericType> | string | number;
export type TextInput = ColumnOf<StringType> | string;
export type BinaryInput = ColumnOf<SimpleType<"binary">> | string | Uint8Array;
export type CrsInput = ColumnOf<IntegralType | StringType> | string | number;
export type BooleanInput = ColumnOf<SimpleType<"boolean">> | string | boolean;
export type TileInput = ColumnOf<StructType | SimpleType<"binary">> | string | Uint8Array;
