import type { Area } from "../../catalogue/web-mercator.js";
import { dataUrl, html, type Markup } from "../html.js";

export const THUMBNAIL_PIXELS = 72;

/** Part of a drawing as an image. Jupyter strips inline SVG from a notebook that it does not trust, but keeps images. */
export function svgThumbnail([left, top, right, bottom]: Area, drawing: readonly Markup[]): string {
  const [width, height] = [right - left, bottom - top];
  const scale = THUMBNAIL_PIXELS / Math.max(width, height);
  const svg = html`<svg xmlns="http://www.w3.org/2000/svg" viewBox="${left} ${top} ${width} ${height}"
    width="${Math.ceil(scale * width)}" height="${Math.ceil(scale * height)}">${drawing}</svg>`;
  return dataUrl("image/svg+xml", svg.text);
}
