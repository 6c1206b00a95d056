import type { Value } from "../columns/value.js";
import { within } from "../input-error.js";
import { WholeGeometry } from "./geometry.js";

/** An array of geometries, which are read only as they are visited. */
export class GeometryList {
  constructor(private readonly items: readonly Value[]) {}

  /** Skips NULLs. An error names the argument, and the element as SQL counts it, from 0. */
  forEach(argument: string, visit: (geometry: WholeGeometry) => void): void {
    const geometry = new WholeGeometry();
    for (let index = 0; index < this.items.length; index++) {
      try {
        if (this.items[index] !== null) visit(geometry.read(this.items[index]));
      } catch (error) {
        throw within(`argument ${argument}[${index}]`, error);
      }
    }
  }
}
