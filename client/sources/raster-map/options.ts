import type { DrawSettings } from "../../catalogue/stages.js";
import type { Bounds } from "../../catalogue/web-mercator.js";
import { GbxError } from "../../errors.js";
import { checkZooms } from "../../plan/ranges.js";

/** How rasters are drawn as a map. */
export interface RasterMapOptions {
  readonly minZoom?: number;
  /** At most 24. */
  readonly maxZoom?: number;
  /** `west,south,east,north` in degrees. Only the tiles that meet it are made. */
  readonly bbox?: string;
  /** `png`, the default, `jpeg` or `webp`. */
  readonly tileFormat?: string;
  /** One of GDAL's methods. Default: `bilinear`. */
  readonly resampling?: string;
  /** `auto`, the default, `none` or `min,max`. */
  readonly rescale?: string;
  /** The variable to draw, of files that have several. */
  readonly subdataset?: string;
  /** Must match from the start of a file's absolute path. Default: a folder gives its GeoTIFFs. */
  readonly filterRegex?: string;
  /** Default: 64. */
  readonly tilesPerPartition?: number;
}

export interface MapSettings extends Pick<DrawSettings, "format" | "resampling" | "subdataset"> {
  readonly within: Bounds | undefined;
  readonly rescale: string;
  readonly filterRegex: string | undefined;
  readonly tilesPerPartition: number;
}

const FORMATS = new Map(Object.entries({ png: "PNG", jpeg: "JPEG", jpg: "JPEG", webp: "WEBP" } as const));

export function mapSettings(options: RasterMapOptions): MapSettings {
  const { minZoom, maxZoom, bbox, filterRegex, tileFormat = "png", tilesPerPartition = 64 } = options;
  const { resampling = "bilinear", rescale = "auto", subdataset = "" } = options;
  checkZooms({ minZoom, maxZoom });
  const format = FORMATS.get(tileFormat.toLowerCase());
  if (!format) throw new GbxError(`The tile format must be png, jpeg or webp, not "${tileFormat}".`);
  const within = bbox === undefined ? undefined : boundsIn(bbox);
  return { format, within, resampling, rescale, subdataset, filterRegex, tilesPerPartition };
}

function boundsIn(text: string): Bounds {
  const numbers = text.split(",").map((part) => (part.trim() === "" ? Number.NaN : Number(part)));
  const [west, south, east, north] = numbers;
  const isOnEarth = Math.abs(west) <= 180 && Math.abs(east) <= 180 && -90 <= south && south <= north && north <= 90;
  if (numbers.length === 4 && isOnEarth) return [west, south, east, north];
  throw new GbxError(`bbox must be west,south,east,north in degrees, not "${text}".`);
}
