import { type MapGeoJSONFeature, type Map as MapView, type Point, Popup } from "maplibre-gl";
import type { Features } from "../content.js";
import { element } from "./element.js";
import { FEATURES } from "./style.js";

/** How many pixels a click may miss a point or a line by. */
const REACH = 4;
const MOST_FEATURES = 20;

/** Shows the attributes of the features under a click, the topmost first. */
export function inspectOnClick(map: MapView, colours: ReadonlyMap<string, string>, carried?: Features): void {
  map.on("click", ({ point, lngLat }) => {
    const features = featuresAt(map, point);
    if (features.length === 0) return;
    const list = element(
      "div",
      ...features.slice(0, MOST_FEATURES).map((feature) => describe(feature, colours, carried)),
    );
    list.className = "features";
    if (features.length > MOST_FEATURES) list.append(element("p", `and ${features.length - MOST_FEATURES} more`));
    new Popup({ maxWidth: "360px" }).setLngLat(lngLat).setDOMContent(list).addTo(map);
  });
}

function featuresAt(map: MapView, point: Point): MapGeoJSONFeature[] {
  const near = map.queryRenderedFeatures([
    [point.x - REACH, point.y - REACH],
    [point.x + REACH, point.y + REACH],
  ]);
  // A polygon under the pointer wins over its neighbours. With none, a near one may be too small to hit.
  const under = map.queryRenderedFeatures(point).filter(isFill);
  const polygons = under.length > 0 ? under : near.filter(isFill);
  const marks = near.filter(({ layer }) => /^(point|line):/.test(layer.id));
  // A feature comes once for each tile that holds a piece of it.
  const identity = ({ source, sourceLayer, id, properties }: MapGeoJSONFeature) =>
    source === FEATURES ? id : JSON.stringify([sourceLayer, String(id), Object.entries(properties).map(String)]);
  return [...new Map([...marks, ...polygons].map((feature) => [identity(feature), feature])).values()];
}

const isFill = ({ layer }: MapGeoJSONFeature): boolean => layer.type === "fill";

function describe(feature: MapGeoJSONFeature, colours: ReadonlyMap<string, string>, carried?: Features): Node {
  const { sourceLayer = "", id, properties } = feature;
  const heading = element("h2", carried?.name ?? (id === undefined ? sourceLayer : `${sourceLayer} #${id}`));
  heading.style.borderColor = (carried ? properties.colour : colours.get(sourceLayer)) ?? "";
  const attributes: [string, unknown][] = carried
    ? carried.attributes.map((name, at) => [name, carried.rows[Number(id)][at] ?? "NULL"])
    : Object.entries(properties);
  const rows = attributes.map(([name, value]) =>
    element("tr", element("th", name), element("td", typeof value === "object" ? JSON.stringify(value) : `${value}`)),
  );
  return element("section", heading, rows.length > 0 ? element("table", ...rows) : "No attributes.");
}
