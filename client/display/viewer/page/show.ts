import { addProtocol, Map as MapView, NavigationControl, ScaleControl } from "maplibre-gl";
import { frame, zoomRange } from "./camera.js";
import { element } from "./element.js";
import { addFeatures } from "./features.js";
import { inspectOnClick } from "./inspect.js";
import { layerNamesIn } from "./layer-names.js";
import { Layers } from "./layers.js";
import { baseStyle, TILES } from "./style.js";
import type { Subject } from "./subject.js";

const container = Object.assign(element("main"), { id: "map" });
const legend = Object.assign(element("details"), { id: "legend", open: true, hidden: true });
const problem = Object.assign(element("p"), { id: "problem", role: "alert", hidden: true });

function showProblem(error: { message: string }): void {
  problem.textContent = `Cannot draw the map: ${error.message}`;
  problem.hidden = false;
}

export async function show(subject: Promise<Subject>): Promise<void> {
  document.body.append(container, legend, problem);
  await subject.then(draw).catch(showProblem);
  document.body.classList.add("started");
}

function describe({ title, sample, notes, extent, tiles, features }: Subject): void {
  document.title = title;
  // Attribution is not left to MapLibre's own control, which takes it as HTML.
  const ofTiles = tiles && !features ? [`Zooms ${extent.minZoom} to ${extent.maxZoom}`, tiles.attribution] : [];
  legend.append(element("summary", title), ...[...notes, ...ofTiles].filter(Boolean).map((note) => element("p", note)));
  legend.hidden = false;
  if (sample) document.body.append(Object.assign(element("p", sample), { id: "sample" }));
}

async function draw(subject: Subject): Promise<void> {
  const { extent, tiles, features } = subject;
  describe(subject);

  // Within a notebook, the wheel must go on scrolling it, and the address is not the map's.
  const isFramed = window.parent !== window;
  const hasView = /^#-?[\d.]+\/-?[\d.]+\/-?[\d.]+/.test(location.hash);
  const manners = { hash: !isFramed, cooperativeGestures: isFramed, attributionControl: false } as const;
  const map = new MapView({ container, ...manners, ...zoomRange(subject) });
  map.on("error", ({ error }) => showProblem(error));
  map.addControl(new NavigationControl()).addControl(new ScaleControl(), "bottom-right");
  if (!hasView) frame(map, extent, tiles?.hasChosenCentre ?? false);

  const layers = new Layers(map, legend);
  addProtocol(TILES, async ({ url }, { signal }) => {
    const [z, x, y] = url.split("/").slice(-3).map(Number);
    const tile = await tiles?.read(z, x, y, signal);
    if (!tile) return { data: new ArrayBuffer(0) };
    if (tiles?.kind === "mvt") for (const name of layerNamesIn(tile)) layers.addTiled(name);
    return { data: tile };
  });

  await map.setStyle(baseStyle(subject)).once("style.load");
  if (tiles && tiles.kind !== "raster") for (const name of tiles.layerNames) layers.addTiled(name);
  if (features) addFeatures(map, layers, features, { isOverlay: tiles !== undefined });
  inspectOnClick(map, layers.colours, features);
  // For the browser's console, and for tests.
  Object.assign(window, { gbxMap: map });
}
