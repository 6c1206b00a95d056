export type { DataFrameReader } from "./reader.js";
export type { DataFrameWriter } from "./writer.js";
