export type { Column, ColumnOf, Columns, Parameter } from "../column.js";
export * as F from "./index.js";
