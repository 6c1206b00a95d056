package gbx.raster.map

import scala.util.Using

import gbx.InputError
import gbx.raster.CApi.c
import gbx.raster.{Programs, Raster, RasterCrs, Reproject, Validity, Window}

/** A raster, ready to be drawn on a map. It lasts as long as that is open. */
final class Scene(raster: Raster, footprint: Footprint, resampling: String, stretch: Colours.Stretch) {
  import Scene._

  private val crs = RasterCrs.placing(raster)
  private val first = raster.band(1)
  if (first.isComplex) throw new InputError(s"${raster.name} has complex numbers, which cannot be drawn.")
  private val method = Reproject.resamplingFor(raster, resampling)
  private val palette = Option.when(first.hasPalette)(Colours.paletteOf(first))
  private val shifts = shiftsOf(raster, crs)
  private val isBytes = first.typeName == "Byte"
  private val args = Seq[Seq[Any]](
    Seq(
      "-s_srs",
      crs,
      "-t_srs",
      s"EPSG:${Reproject.WebMercator}",
      "-to",
      "INSERT_CENTER_LONG=NO",
      "-novshift",
      "-nomd"
    ),
    Seq("-r", method, "-et", "0.01", "-wm", "256", "-wo", "SAMPLE_STEPS=65", "-dstalpha", "-dstnodata", "None"),
    Seq("-ot", if (isBytes && stretch.isEmpty) "Byte" else "Float64"),
    // A pure red has no green, though 0 may be the nodata value.
    Seq("-wo", s"UNIFIED_SRC_NODATA=${if (isBytes) "YES" else "PARTIAL"}"),
    if (first.isFloat && first.validity == Validity.AllValid) Seq("-srcnodata", "nan") else Nil,
    Colours.shownBands(raster).flatMap(number => Seq("-srcband", number.toString))
  ).flatten

  /** Draws where nothing is drawn yet. */
  def paint(canvas: Canvas): Unit =
    for (shift <- shifts; window <- canvas.gapsIn(footprint.bounds)) paintShifted(canvas, window, shift)

  private def paintShifted(canvas: Canvas, window: Window, shift: Double): Unit = Using.Manager { use =>
    val source = view(canvas, shift).fold(raster)(use(_))
    val target = Seq[Any]("-ts", window.width, window.height, "-te") ++ canvas.boxOf(window).productIterator
    canvas.fillGaps(window, Colours.of(use(Programs.warp(source, args ++ target)), stretch, palette))
  }.get

  /** The raster thinned and moved east, if it needs either. */
  private def view(canvas: Canvas, shift: Double): Option[Raster] = {
    val spare = if (Sampling(method)) (1 / (canvas.world * footprint.pixel * Samples)).toInt else 1
    val step = spare.max(1).min(raster.width).min(raster.height)
    Option.when(step > 1 || shift != 0) {
      val size = Seq(raster.width, raster.height).map(pixels => -Math.floorDiv(-pixels, step))
      val made = Programs.translate(raster, Seq[Any]("-outsize") ++ size)
      val place = made.geoTransform
      c.GDALSetGeoTransform(made.handle, place.copy(upperLeftX = place.upperLeftX + shift).numbers)
      made
    }
  }
}

private object Scene {
  private val InDegrees = """EPSG:4326|(COMPD_CS\["[^"]*",)?GEOG""".r

  /** From afar, these look at only so many of the raster's pixels across each of the map's. */
  private final val Samples = 4
  private val Sampling = Set("near", "bilinear", "cubic", "cubicspline", "lanczos")

  /** What lies past 180° is drawn from a copy that is moved once around the world. GDAL's own wrapping blurs the join.
    */
  private def shiftsOf(raster: Raster, crs: String): Seq[Double] = {
    val inDegrees = InDegrees.findPrefixOf(crs).isDefined
    val reach = if (inDegrees) 180 else Reproject.MercatorReach
    val extent = raster.extent
    val shifts = Option.when(extent.xmax > reach)(-2 * reach).toSeq ++ Option.when(extent.xmin < -reach)(2 * reach)
    0.0 +: shifts.filter(_ => inDegrees || RasterCrs.srid(raster).contains(Reproject.WebMercator.toInt))
  }
}
