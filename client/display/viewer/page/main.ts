import { addProtocol, Map as MapView, NavigationControl, ScaleControl } from "maplibre-gl";
import { layerNamesIn, openArchive } from "./archive.js";
import { showArchive, zoomRange } from "./camera.js";
import { element } from "./element.js";
import { inspectOnClick } from "./inspect.js";
import { Layers } from "./layers.js";
import { baseStyle, SOURCE } from "./style.js";

const legend = document.getElementById("legend") as HTMLElement;
const problem = document.getElementById("problem") as HTMLElement;

function showProblem(error: { message: string }): void {
  problem.textContent = `Cannot draw the archive: ${error.message}`;
  problem.hidden = false;
}

async function main(): Promise<void> {
  const archive = await openArchive();
  const { fileName, header, kind, attribution } = archive;
  document.title = fileName;
  legend.append(element("summary", fileName), element("p", `Zooms ${header.minZoom} to ${header.maxZoom}`));
  // Not MapLibre's own control, which takes attribution as HTML.
  if (attribution) legend.append(element("p", attribution));
  legend.hidden = false;

  const hasView = /^#-?[\d.]+\/-?[\d.]+\/-?[\d.]+/.test(location.hash);
  const map = new MapView({ container: "map", hash: true, attributionControl: false, ...zoomRange(archive) });
  map.on("error", ({ error }) => showProblem(error));
  map.addControl(new NavigationControl()).addControl(new ScaleControl(), "bottom-right");
  if (!hasView) showArchive(map, archive);

  const layers = new Layers(map, legend);
  addProtocol(SOURCE, async ({ url }, { signal }) => {
    const [z, x, y] = url.split("/").slice(-3).map(Number);
    const tile = await archive.readTile(z, x, y, signal);
    if (!tile) return { data: new ArrayBuffer(0) };
    if (kind === "mvt") for (const name of layerNamesIn(tile)) layers.add(name);
    return { data: tile };
  });

  await map.setStyle(baseStyle(archive)).once("style.load");
  if (kind !== "raster") for (const name of archive.layerNames) layers.add(name);
  inspectOnClick(map, layers.colours);
  // For the browser's console, and for tests.
  Object.assign(window, { gbxMap: map });
}

main()
  .catch(showProblem)
  .finally(() => document.body.classList.add("started"));
