/** The bits of a geometry's dimensions, which are the thousands of its ISO type code. */
export const HAS_Z = 1;
export const HAS_M = 2;

/** How many bytes a vertex takes in WKB. */
export const vertexBytes = (dimensions: number): number => 16 + 8 * (dimensions & HAS_Z) + 4 * (dimensions & HAS_M);
