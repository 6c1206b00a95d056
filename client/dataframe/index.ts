export type { DataFrame, GroupedData } from "./dataframe.js";
export type { LooseSchema } from "./typing.js";
