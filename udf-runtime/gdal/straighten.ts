import { WKB_COLLECTION } from "../geometry/geometry-type.js";
import { cFunctions, type Pointer } from "./library.js";
import { pointerFrom } from "./memory.js";

const c = cFunctions({
  OGR_G_CreateFromWkbEx: ["int", "pointer", "pointer", "pointer", "size"],
  OGR_G_GetLinearGeometry: ["pointer", "pointer", "double", "texts"],
  OGR_G_GetGeometryType: ["int", "pointer"],
  OGR_GT_Flatten: ["int", "int"],
  OGR_G_ForceToMultiPolygon: ["pointer", "pointer"],
  OGR_G_ForceToPolygon: ["pointer", "pointer"],
  OGR_G_WkbSizeEx: ["size", "pointer"],
  OGR_G_ExportToIsoWkb: ["int", "pointer", "int", "pointer"],
  OGR_G_DestroyGeometry: ["void", "pointer"],
});

const TRIANGLE = 17;
const LITTLE_ENDIAN = 1;
/** Stands for GDAL's own, which is 4 degrees of arc. */
const DEFAULT_STEP = 0;

/** WKB with curves made into straight segments, and surfaces of faces into polygons. Undefined if it is not WKB. */
export function straightened(wkb: Uint8Array): Uint8Array | undefined {
  const curved = pointerFrom((place) => c.OGR_G_CreateFromWkbEx(wkb, null, place, wkb.length));
  const linear = curved && c.OGR_G_GetLinearGeometry(curved, DEFAULT_STEP, null);
  c.OGR_G_DestroyGeometry(curved);
  if (!linear) return undefined;
  const plain = withoutFaces(linear);
  const bytes = new Uint8Array(c.OGR_G_WkbSizeEx(plain));
  c.OGR_G_ExportToIsoWkb(plain, LITTLE_ENDIAN, bytes);
  c.OGR_G_DestroyGeometry(plain);
  return bytes;
}

/** Takes the geometry over. */
function withoutFaces(geometry: Pointer): Pointer | null {
  const type = c.OGR_GT_Flatten(c.OGR_G_GetGeometryType(geometry));
  if (type <= WKB_COLLECTION) return geometry;
  return type === TRIANGLE ? c.OGR_G_ForceToPolygon(geometry) : c.OGR_G_ForceToMultiPolygon(geometry);
}
