package gbx.raster.map

import gbx.raster.{Raster, RasterCrs, Transformer}

/** Where a raster lies on the Earth. `pixel` is a typical pixel's side, where that of the world's square is 1. */
final case class Footprint(bounds: Bounds, pixel: Double)

object Footprint {
  private final val Steps = 256

  /** In degrees. Rounding alone takes no raster across 180°. */
  private final val Slack = 1e-9

  def of(raster: Raster): Footprint =
    Transformer.using(raster, RasterCrs.placing(raster), "EPSG:4326")(traced(raster, _)).getOrElse {
      throw RasterCrs.offTheEarth(raster)
    }

  /** Walks around the raster's edge, where the extremes are unless a pole is inside. */
  private def traced(raster: Raster, transformer: Transformer): Footprint = {
    import raster.{height, width}
    def along(step: Int) = step.min(Steps).min(3 * Steps - step).max(0).toDouble / Steps
    val xs = Array.tabulate(4 * Steps + 1)(step => width * along(step))
    val ys = Array.tabulate(4 * Steps + 1)(step => height * along(step - Steps))
    // The edge of a picture of the globe is in space, and says nothing of what is within.
    if (!transformer.toTarget(xs, ys)) Footprint(Bounds(-180, -90, 180, 90), 1.0 / width)
    else {
      var length = 0.0
      for (i <- 1 until xs.length) {
        xs(i) -= 360.0 * Math.round((xs(i) - xs(i - 1)) / 360)
        val across = WebMercator.x(xs(i)) - WebMercator.x(xs(i - 1))
        val down = WebMercator.y(ys(i)) - WebMercator.y(ys(i - 1))
        length += math.sqrt(across * across + down * down)
      }
      def holdsPole(latitude: Double) = {
        val (x, y) = (Array(0.0), Array(latitude))
        transformer.toPixels(x, y) && x(0) > 0 && x(0) < width && y(0) > 0 && y(0) < height
      }
      val south = if (holdsPole(-90)) -90.0 else ys.min.max(-90)
      val north = if (holdsPole(90)) 90.0 else ys.max.min(90)
      val (west, east) = wrapped(xs.min, xs.max)
      Footprint(Bounds(west, south, east, north), length / (2.0 * width + 2.0 * height))
    }
  }

  private def wrapped(west: Double, east: Double): (Double, Double) =
    if (east - west >= 360 - Slack) (-180, 180)
    else {
      val from = west - 360 * ((west + 180 + Slack) / 360).floor
      val to = east - 360 * ((east + 180 - Slack) / 360).floor
      (from.max(-180), to.min(180))
    }
}
