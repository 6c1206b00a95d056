import type { Stretch } from "../../../client/catalogue/stages.js";
import { InputError } from "../../input-error.js";
import { c } from "../c-api.js";
import type { Window } from "../geo-transform.js";
import { translate, warp } from "../programs.js";
import type { Raster } from "../raster.js";
import { placingCrs, sridOf } from "../raster-crs.js";
import { MERCATOR_REACH, resamplingFor, WEB_MERCATOR } from "../reproject.js";
import type { Canvas } from "./canvas.js";
import { coloursOf, paletteOf, shownBands } from "./colours.js";
import type { Footprint } from "./footprint.js";

const IN_DEGREES = /^(EPSG:4326|(COMPD_CS\["[^"]*",)?GEOG)/;
/** From afar, these look at only so many of the raster's pixels across each of the map's. */
const SAMPLES = 4;
const SAMPLING = ["near", "bilinear", "cubic", "cubicspline", "lanczos"];

/** A raster, ready to be drawn on a map. It lasts as long as that is open. */
export class Scene {
  private readonly method: string;
  private readonly palette: Int32Array | undefined;
  private readonly shifts: readonly number[];
  private readonly args: readonly (string | number)[];

  constructor(
    private readonly raster: Raster,
    private readonly footprint: Footprint,
    resampling: string,
    private readonly stretch: Stretch,
  ) {
    const [crs, first] = [placingCrs(raster), raster.band(1)];
    if (first.isComplex) throw new InputError(`${raster.name} has complex numbers, which cannot be drawn.`);
    this.method = resamplingFor(raster, resampling);
    this.palette = first.hasPalette ? paletteOf(first) : undefined;
    this.shifts = shiftsOf(raster, crs);
    const isBytes = first.type === "Byte";
    this.args = [
      ...["-s_srs", crs, "-t_srs", `EPSG:${WEB_MERCATOR}`, "-to", "INSERT_CENTER_LONG=NO", "-novshift", "-nomd"],
      ...["-r", this.method, "-et", 0.01, "-wm", 256, "-wo", "SAMPLE_STEPS=65", "-dstalpha", "-dstnodata", "None"],
      ...["-ot", isBytes && stretch.length === 0 ? "Byte" : "Float64"],
      // A pure red has no green, though 0 may be the nodata value.
      ...["-wo", `UNIFIED_SRC_NODATA=${isBytes ? "YES" : "PARTIAL"}`],
      ...(first.isFloat && first.validity === "nothing" ? ["-srcnodata", "nan"] : []),
      ...shownBands(raster).flatMap((number) => ["-srcband", number]),
    ];
  }

  /** Draws where nothing is drawn yet. */
  paint(canvas: Canvas): void {
    for (const shift of this.shifts)
      for (const window of canvas.gapsIn(this.footprint.bounds)) this.paintShifted(canvas, window, shift);
  }

  private paintShifted(canvas: Canvas, window: Window, shift: number): void {
    using view = this.view(canvas, shift);
    const target = ["-te", ...canvas.boxOf(window), "-ts", window.width, window.height];
    using warped = warp(view ?? this.raster, [...this.args, ...target]);
    canvas.fillGaps(window, coloursOf(warped, this.stretch, this.palette));
  }

  /** The raster thinned and moved east, if it needs either. */
  private view(canvas: Canvas, shift: number): Raster | undefined {
    const { raster } = this;
    const spare = SAMPLING.includes(this.method) ? Math.floor(1 / (canvas.world * this.footprint.pixel * SAMPLES)) : 1;
    const step = Math.min(Math.max(spare, 1), raster.width, raster.height);
    if (step === 1 && shift === 0) return undefined;
    const view = translate(raster, ["-outsize", Math.ceil(raster.width / step), Math.ceil(raster.height / step)]);
    const [x, ...rest] = view.geoTransform;
    c.GDALSetGeoTransform(view.handle, Float64Array.of(x + shift, ...rest));
    return view;
  }
}

/** What lies past 180° is drawn from a copy that is moved once around the world. GDAL's own wrapping blurs the join. */
function shiftsOf(raster: Raster, crs: string): number[] {
  const [west, , east] = raster.extent;
  const reach = IN_DEGREES.test(crs) ? 180 : MERCATOR_REACH;
  const shifts = [...(east > reach ? [-2 * reach] : []), ...(west < -reach ? [2 * reach] : [])];
  return shifts.length > 0 && (reach === 180 || sridOf(raster) === WEB_MERCATOR) ? [0, ...shifts] : [0];
}
