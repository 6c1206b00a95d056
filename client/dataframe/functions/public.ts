export type { Column, ColumnOf, Columns, Parameter } from "../column.js";
export type { ColumnOrName, ColumnOrValue } from "./argument-types.js";
export { F, type Functions } from "./index.js";
export type { CaseColumn } from "./when.js";
export { Window, type WindowSpec } from "./window.js";
