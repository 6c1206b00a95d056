package gbx.raster.files

import scala.util.Using

import gbx.InputError
import gbx.gdal.Transformation
import gbx.raster.{Box, Point, Raster, RasterCrs, Window}

/** The pixels that the option `bbox` covers. */
private object BoxWindows {

  /** A box's sides bend in another CRS, so each is followed in this many steps. */
  private final val Steps = 22

  /** Of a pixel. Rounding must not add a row to a box that lies on the grid. */
  private final val Slack = 1e-6

  /** None where the box misses the raster, and two where it spans the seam of longitudes that run to 360. */
  def apply(raster: Raster, box: Box, boxCrs: Option[String]): Seq[Window] = {
    raster.requireBands()
    if (!raster.isGeoreferenced)
      throw new InputError(s"${raster.name} has no geotransform, so bbox has no place in it.")
    val transform = raster.geoTransform
    val isDegrees =
      if (raster.crs.isEmpty) RasterCrs.liesWithinDegrees(raster.extent) else raster.crs.startsWith("GEOG")
    val points = boxCrs.fold(box.corners)(outline(raster, box, _, isDegrees))
    val turns = if (isDegrees && raster.extent.xmax > 181) Seq(0, 360) else Seq(0)
    val windows = turns.flatMap { turn =>
      val Box(left, top, right, bottom) = Box.around(points.map(point => transform.toPixel(point.x + turn, point.y)))
      raster.whole.over(Box(left + Slack, top + Slack, right - Slack, bottom - Slack))
    }
    windows match {
      case Seq(first, second) if first.left + first.width >= second.left =>
        raster.whole.over(Box.around(windows.flatMap(boxOf(_).corners))).toSeq
      case _ => windows
    }
  }

  private def boxOf(window: Window): Box = {
    val (left, top) = (window.left.toDouble, window.top.toDouble)
    Box(left, top, left + window.width, top + window.height)
  }

  /** Points of the box, in the raster's CRS. */
  private def outline(raster: Raster, box: Box, boxCrs: String, isDegrees: Boolean): Seq[Point] = {
    val crs = RasterCrs.placing(raster)
    val points = moved(lattice(box), boxCrs, crs).flatten
    if (isDegrees) points
    else {
      // A box much larger than a projection's reach has few points in it, so the raster's own are tried as well.
      val transform = raster.geoTransform
      val own = lattice(boxOf(raster.whole)).map(pixel => transform.toWorld(pixel.x, pixel.y))
      points ++ own.zip(moved(own, crs, boxCrs)).collect {
        case (point, Some(Point(x, y))) if x >= box.xmin && y >= box.ymin && x <= box.xmax && y <= box.ymax => point
      }
    }
  }

  private def lattice(box: Box): Seq[Point] = {
    val shares = (0 to Steps).map(_.toDouble / Steps)
    for (up <- shares; along <- shares)
      yield Point(box.xmin + (box.xmax - box.xmin) * along, box.ymin + (box.ymax - box.ymin) * up)
  }

  /** None for a point that has no place there. */
  private def moved(points: Seq[Point], from: String, to: String): Seq[Option[Point]] =
    Using.resource(new Transformation(from, to)) { transformation =>
      points.map { point =>
        val xy = Array(point.x, point.y)
        Option.when(transformation.attempt(xy, 1) < 0)(Point(xy(0), xy(1)))
      }
    }
}
