export const PALETTE = ["#1f6fd0", "#e2571e", "#1b9a4b", "#b83bb5", "#c79500", "#0e9aa7", "#d62753", "#6a4fd8"];

/** Past the palette, hues a golden angle apart never repeat. */
export function layerColour(index: number): string {
  return PALETTE[index] ?? `hsl(${(index * 137.508) % 360}, 55%, 38%)`;
}
