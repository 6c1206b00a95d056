/**
 * What each kind of builder holds under the key `node`. The shipped declarations leave out the members of `Nodes`, so
 * there `NodeOf` is only a brand, and neither plans nor the protocol are part of the public types.
 */

import type { LayerRequest } from "../jobs/tiling/layer-input.js";
import type { Compiler } from "../plan/compiler.js";
import type { Call, Expression, WindowDefinition } from "../plan/expressions.js";
import type { Udf } from "../udf/definition.js";

interface Nodes {
  /** @internal */
  column: Expression;
  /** @internal */
  window: WindowDefinition;
  /** @internal */
  generator: Call;
  /** @internal */
  udf: Udf;
  /** @internal */
  layer: { readonly compiler: Compiler; readonly request: LayerRequest };
}

export type NodeOf<Kind extends string> = Kind extends keyof Nodes ? Nodes[Kind] : Kind;
