package gbx.raster

import java.util.Locale

import scala.util.Using

import gbx.InputError
import gbx.gdal.SpatialReference

object Reproject {
  final val WebMercator = 3857L

  /** In metres, from the middle of Web Mercator's square to its edge. */
  final val MercatorReach = 20037508.342789244

  private val Resamplings = "near bilinear cubic cubicspline lanczos average mode max min med q1 q3".split(' ').toSeq

  /** As GDAL's warper spells it. The numbers of a palette cannot be blended, so there the nearest is taken. */
  def resamplingFor(raster: Raster, wanted: String): String = {
    val name = wanted.toLowerCase(Locale.ROOT).replaceFirst("^nearest$", "near")
    if (!Resamplings.contains(name))
      throw new InputError(s"""resampling must be one of ${Resamplings.mkString(", ")}, not "$wanted".""")
    if (raster.band(1).hasPalette && name != "mode") "near" else name
  }

  /** Onto a north-up grid of square pixels, about as many along its diagonal. What the source does not cover is
    * invalid.
    */
  def apply(raster: Raster, srid: Long, resampling: String): Raster = {
    val method = resamplingFor(raster, resampling)
    val from = RasterCrs.placing(raster)
    val to = Using.resource(SpatialReference.parse(s"EPSG:$srid"))(_.wkt("WKT2_2019"))
    val suggested = Transformer.using(raster, from, to)(_.suggestedGrid).flatten.getOrElse {
      throw new InputError(s"${raster.name} has no place in EPSG:$srid. Check its CRS.")
    }
    val WarpGrid(box, width, height) = if (srid == WebMercator) withinMercator(raster, suggested) else suggested
    Encode.checkFitsRow(s"${raster.name} in EPSG:$srid", width.toDouble * height * raster.pixelBytes)

    val args = Seq[Any]("-s_srs", from, "-t_srs", to, "-ts", width, height, "-r", method, "-te") ++ box.productIterator
    if (Set[Validity](Validity.NoData, Validity.Alpha)(raster.band(1).validity)) Programs.warp(raster, args)
    else {
      Using.resource(Programs.warp(raster, args :+ "-dstalpha")) { withAlpha =>
        val bands = (1 to raster.bandCount).flatMap(Seq[Any]("-b", _))
        Programs.translate(withAlpha, bands ++ Seq[Any]("-mask", withAlpha.bandCount), "MEM")
      }
    }
  }

  /** The poles are infinitely far off, so a raster that nears one would else be nearly all polar. */
  private def withinMercator(raster: Raster, grid: WarpGrid): WarpGrid = {
    val Box(west, south, east, north) = grid.box
    if (south >= -MercatorReach && north <= MercatorReach) grid
    else {
      val box =
        Box(west.max(-MercatorReach), south.max(-MercatorReach), east.min(MercatorReach), north.min(MercatorReach))
      if (box.ymin >= box.ymax)
        throw new InputError(s"${raster.name} is too near a pole for Web Mercator, which ends at 85.05°.")
      def diagonal(across: Double, down: Double) = math.sqrt(across * across + down * down)
      val (across, down) = (box.xmax - box.xmin, box.ymax - box.ymin)
      val size = diagonal(across, down) / diagonal(raster.width.toDouble, raster.height.toDouble)
      WarpGrid(box, (across / size).ceil.toInt, (down / size).ceil.toInt)
    }
  }
}
