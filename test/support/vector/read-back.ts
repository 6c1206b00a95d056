import { withPeers } from "../python-peers.js";

/** A layer as pyogrio reads it. */
export interface ReadBack {
  layer: string;
  geometryType: string;
  geometryName: string;
  crs: string | null;
  isIndexed: boolean;
  bounds: number[] | null;
  /** Arrow's type for each field. */
  types: Record<string, string>;
  /** By field. 64-bit integers are text, times are in ISO 8601, and bytes in hexadecimal. */
  values: Record<string, unknown[]>;
  wkt: (string | null)[];
  /** Each geometry's x and y, with every digit. */
  xy: number[][];
}

export function readBack(...paths: string[]): Promise<ReadBack[]> {
  return withPeers(
    `
import pyogrio, shapely
# It would take "!" and "#" for parts of an address.
pyogrio.util.vsi_path = str
def plain(value, kind):
    if value is None: return None
    if kind == "int64": return str(value)
    if kind == "binary": return value.hex()
    return value.isoformat() if hasattr(value, "isoformat") else value
def read(path):
    info = pyogrio.read_info(path)
    meta, table = pyogrio.read_arrow(path)
    shapes = shapely.from_wkb(table[meta["geometry_name"] or "wkb_geometry"].to_pylist())
    types = {name: str(table[name].type) for name in meta["fields"]}
    return dict(
        layer=info["layer_name"], geometryType=info["geometry_type"], geometryName=info["geometry_name"], crs=info["crs"],
        isIndexed=info["capabilities"]["fast_spatial_filter"], types=types,
        bounds=info["total_bounds"] if info["features"] > 0 and any(shapes) else None,
        values={name: [plain(value, kind) for value in table[name].to_pylist()] for name, kind in types.items()},
        wkt=shapely.to_wkt(shapes).tolist(), xy=[shapely.get_coordinates(shape).ravel().tolist() for shape in shapes])
print(json.dumps([read(path) for path in given]))`,
    paths,
  );
}
