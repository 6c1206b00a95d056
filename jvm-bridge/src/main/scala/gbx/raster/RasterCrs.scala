package gbx.raster

import scala.collection.concurrent.TrieMap
import scala.util.Using

import gbx.InputError
import gbx.gdal.SpatialReference

object RasterCrs {
  private final val Remembered = 256

  /** Parsing takes a while, and a table's rasters share few CRSs. */
  private val codes = TrieMap.empty[String, Option[Int]]

  /** The EPSG code of a raster's CRS, if it has one. */
  def srid(raster: Raster): Option[Int] = Some(raster.crs).filter(_.nonEmpty).flatMap { crs =>
    if (codes.size > Remembered) codes.clear()
    codes.getOrElseUpdate(
      crs,
      Using.resource(SpatialReference.parse(crs))(_.code).flatMap(_.stripPrefix("EPSG:").toIntOption)
    )
  }

  /** For placing it on the Earth. A grid that declares no CRS is taken for degrees if it lies within them. */
  def placing(raster: Raster): String = {
    raster.requireBands()
    if (!raster.isGeoreferenced)
      throw new InputError(s"${raster.name} has no geotransform, so it has no place on the Earth.")
    if (raster.crs.nonEmpty) raster.crs
    else if (liesWithinDegrees(raster.extent)) "EPSG:4326"
    else throw new InputError(s"${raster.name} declares no CRS, and its coordinates are not degrees.")
  }

  /** Longitudes may run to 360, and a grid's outer cells may overhang. */
  def liesWithinDegrees(box: Box): Boolean = box.xmin >= -185 && box.xmax <= 365 && box.ymin >= -95 && box.ymax <= 95

  def offTheEarth(raster: Raster): InputError =
    new InputError(s"${raster.name} has no place on the Earth. Check its CRS.")
}
