import { type MapGeoJSONFeature, type Map as MapView, type Point, Popup } from "maplibre-gl";
import { element } from "./element.js";

/** How many pixels a click may miss a point or a line by. */
const REACH = 4;
const MOST_FEATURES = 20;

/** Shows the attributes of the features under a click, the topmost first. */
export function inspectOnClick(map: MapView, colours: ReadonlyMap<string, string>): void {
  map.on("click", ({ point, lngLat }) => {
    const features = featuresAt(map, point);
    if (features.length === 0) return;
    const list = element("div", ...features.slice(0, MOST_FEATURES).map((feature) => describe(feature, colours)));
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
  const identity = ({ sourceLayer, id, properties }: MapGeoJSONFeature) =>
    JSON.stringify([sourceLayer, String(id), Object.entries(properties).map(String)]);
  return [...new Map([...marks, ...polygons].map((feature) => [identity(feature), feature])).values()];
}

const isFill = ({ layer }: MapGeoJSONFeature): boolean => layer.type === "fill";

function describe({ sourceLayer = "", id, properties }: MapGeoJSONFeature, colours: ReadonlyMap<string, string>): Node {
  const heading = element("h2", id === undefined ? sourceLayer : `${sourceLayer} #${id}`);
  heading.style.borderColor = colours.get(sourceLayer) ?? "";
  const rows = Object.entries(properties).map(([name, value]) =>
    element("tr", element("th", name), element("td", typeof value === "object" ? JSON.stringify(value) : `${value}`)),
  );
  return element("section", heading, rows.length > 0 ? element("table", ...rows) : "No attributes.");
}
