/** The page that carries its own data, for a notebook or a file. */

import { setWorkerUrl } from "maplibre-gl";
import { zxyToTileId } from "pmtiles";
import type { Content, Tiles } from "../content.js";
import { element } from "./element.js";
import { show } from "./show.js";
import { type Subject, type TileSource, tileSource } from "./subject.js";

/** Defined by the few lines that start this script. */
declare function unpack(part: "worker" | "style" | "content" | "tiles"): Promise<Response>;

async function carried(): Promise<Subject> {
  document.head.append(element("style", await (await unpack("style")).text()));
  const worker = await (await unpack("worker")).text();
  setWorkerUrl(URL.createObjectURL(new Blob([worker], { type: "text/javascript" })));
  const { tiles, ...rest }: Content = await (await unpack("content")).json();
  return { ...rest, tiles: tiles && carriedTiles(tiles, await (await unpack("tiles")).arrayBuffer()) };
}

function carriedTiles({ tileType, metadata, entries }: Tiles, data: ArrayBuffer): TileSource {
  return tileSource(tileType, metadata, async (z, x, y) => {
    const id = zxyToTileId(z, x, y);
    const found = entries
      .filter(({ tileId, runLength }) => tileId <= id && id < tileId + runLength)
      .map(({ offset, length }) => data.slice(offset, offset + length));
    return found.length > 1 ? overlaid(found) : found[0];
  });
}

async function overlaid(files: readonly ArrayBuffer[]): Promise<ArrayBuffer> {
  const images = await Promise.all(files.map((file) => createImageBitmap(new Blob([file]))));
  const canvas = new OffscreenCanvas(images[0].width, images[0].height);
  for (const image of images.reverse()) canvas.getContext("2d")?.drawImage(image, 0, 0);
  return (await canvas.convertToBlob()).arrayBuffer();
}

void show(carried());
