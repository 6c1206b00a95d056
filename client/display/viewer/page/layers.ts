import type { Map as MapView } from "maplibre-gl";
import { layerColour } from "../palette.js";
import type { Key } from "./colouring.js";
import { element } from "./element.js";
import { type LayerStyles, layerStyles, STRATA, TILES } from "./style.js";

/** The layers that are on the map, each with its colours in the legend. */
export class Layers {
  readonly colours = new Map<string, string>();

  constructor(
    private readonly map: MapView,
    private readonly legend: HTMLElement,
  ) {}

  /** A layer of the vector tiles. Does nothing for one that is already there. */
  addTiled(name: string): void {
    if (this.colours.has(name)) return;
    const colour = layerColour(this.colours.size);
    this.add(name, colour, layerStyles(name, colour, { source: TILES, "source-layer": name }));
  }

  add(name: string, colour: string, styles: LayerStyles): void {
    this.colours.set(name, colour);
    for (const stratum of STRATA) this.map.addLayer(styles[stratum], stratum);

    const toggle = Object.assign(element("input"), { type: "checkbox", checked: true });
    toggle.style.accentColor = colour;
    toggle.addEventListener("change", () => {
      const visibility = toggle.checked ? "visible" : "none";
      for (const { id } of Object.values(styles)) this.map.setLayoutProperty(id, "visibility", visibility);
    });
    this.legend.append(element("label", toggle, name));
  }

  /** A layer whose colours stand for an attribute's values. */
  addKey(attribute: string, key: Key, styles: LayerStyles): void {
    this.add(attribute, "#5b6472", styles);
    const lines = key.map(([label, colour]) => {
      const swatch = element("span");
      swatch.style.background = colour;
      return element("li", swatch, label);
    });
    this.legend.append(element("ul", ...lines));
  }
}
