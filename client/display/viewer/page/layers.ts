import type { Map as MapView } from "maplibre-gl";
import { element } from "./element.js";
import { layerColour, layerStyles, STRATA } from "./style.js";

/** The archive's layers that are on the map, each with a colour and a line in the legend. */
export class Layers {
  readonly colours = new Map<string, string>();

  constructor(
    private readonly map: MapView,
    private readonly legend: HTMLElement,
  ) {}

  /** Does nothing for a layer that is already there. */
  add(name: string): void {
    if (this.colours.has(name)) return;
    const colour = layerColour(this.colours.size);
    this.colours.set(name, colour);
    const styles = layerStyles(name, colour);
    for (const stratum of STRATA) this.map.addLayer(styles[stratum], stratum);

    const toggle = Object.assign(element("input"), { type: "checkbox", checked: true });
    toggle.style.accentColor = colour;
    toggle.addEventListener("change", () => {
      const visibility = toggle.checked ? "visible" : "none";
      for (const { id } of Object.values(styles)) this.map.setLayoutProperty(id, "visibility", visibility);
    });
    this.legend.append(element("label", toggle, name));
  }
}
