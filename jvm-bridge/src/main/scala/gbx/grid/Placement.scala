package gbx.grid

import gbx.gdal.Transformation
import gbx.raster.{Point, Raster, RasterCrs}

/** Means, on a sphere of radius 1. A pixel that is off the Earth counts as nothing. */
private final case class PixelSize(across: Double, down: Double, area: Double)

/** Where a raster's columns and rows are on the Earth. */
private final class Placement(val raster: Raster) extends AutoCloseable {
  import Placement._

  private val geoTransform = raster.geoTransform
  private val transformation = new Transformation(RasterCrs.placing(raster), "EPSG:4326")

  /** Turns columns into longitudes and rows into latitudes. What is off the Earth becomes NaN. */
  def toDegrees(x: Array[Double], y: Array[Double]): Unit = {
    for (i <- x.indices) {
      val world = geoTransform.toWorld(x(i), y(i))
      x(i) = world.x
      y(i) = world.y
    }
    transformation.applyWherePossible(x, y)
    for (i <- x.indices) {
      val isPlaced = x(i).isFinite && math.abs(y(i)) <= Overhang
      if (!isPlaced) x(i) = Double.NaN
      y(i) = if (isPlaced) math.max(-90.0, math.min(90.0, y(i))) else Double.NaN
    }
  }

  def degreesAt(column: Double, row: Double): Point = {
    val (x, y) = (Array(column), Array(row))
    toDegrees(x, y)
    Point(x(0), y(0))
  }

  def pixelSize: PixelSize = {
    val all =
      for (down <- 0 until Samples; across <- 0 until Samples)
        yield sizeAt((across + 0.5) / Samples * raster.width, (down + 0.5) / Samples * raster.height)
    def mean(part: PixelSize => Double) = all.filterNot(_.area.isNaN).map(part).sum / all.length
    PixelSize(mean(_.across), mean(_.down), mean(_.area))
  }

  override def close(): Unit = transformation.close()

  private def sizeAt(column: Double, row: Double): PixelSize = {
    val here = directionAt(column, row)
    val (right, below) = (directionAt(column + Nudge, row) - here, directionAt(column, row + Nudge) - here)
    PixelSize(right.length / Nudge, below.length / Nudge, right.cross(below).length / Nudge / Nudge)
  }

  private def directionAt(column: Double, row: Double): Direction = {
    val place = degreesAt(column, row)
    Direction.of(place.x, place.y)
  }
}

private object Placement {

  /** A grid's last row may overhang the pole. Up to this latitude it is taken to end there. */
  private final val Overhang = 91
  private final val Samples = 16

  /** The part of a pixel over which its size is measured. */
  private final val Nudge = 1.0 / 1024
}
