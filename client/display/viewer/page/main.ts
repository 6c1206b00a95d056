/** The page of `gbx view`, which reads its archive from the server as it needs it. */

import { PMTiles } from "pmtiles";
import { show } from "./show.js";
import { type Subject, tileSource } from "./subject.js";

async function servedArchive(): Promise<Subject> {
  const reader = new PMTiles(new URL("archive.pmtiles", location.href).href);
  const header = await reader.getHeader();
  const about: { fileName: string } = await (await fetch("about.json")).json();
  // Metadata is free-form, and the tiles can be drawn without it.
  const metadata = await reader.getMetadata().catch(() => ({}));
  return {
    title: about.fileName,
    notes: [],
    extent: header,
    tiles: tileSource(
      header.tileType,
      metadata,
      async (z, x, y, signal) => (await reader.getZxy(z, x, y, signal))?.data,
    ),
  };
}

void show(servedArchive());
