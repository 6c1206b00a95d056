/** The functions of `F` that are written out. The generator leaves their names alone. */

export * from "./higher-order.js";
export * from "./parsers.js";
export * from "./special-forms.js";
export { when } from "./when.js";
