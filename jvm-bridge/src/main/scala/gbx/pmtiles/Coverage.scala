package gbx.pmtiles

import gbx.InputError
import gbx.pmtiles.Header.UnitsPerDegree
import gbx.pmtiles.TileId.MaxZoom
import gbx.text.JavaScript

final case class Bounds(west: Double, south: Double, east: Double, north: Double) {
  def toJson: ujson.Value = ujson.Arr(west, south, east, north)
}

final case class Center(longitude: Double, latitude: Double, zoom: Double)

/** The zooms and the part of the world that an archive says it shows. */
final case class Coverage(minZoom: Int, maxZoom: Int, bounds: Bounds, center: Center)

object Coverage {

  /** Added on each side of bounds that have no width or no height, in degrees: about 11 metres. */
  private final val Margin = 0.0001

  /** Checks what is stated, and derives the rest from the tiles. */
  private[pmtiles] def resolve(stated: ArchiveDescription, entries: Entries): Coverage = {
    val (minZoom, maxZoom) = zooms(stated, entries)
    val bounds = stated.bounds.fold(TileBounds(entries))(withArea)
    val middle = Center((bounds.west + bounds.east) / 2, (bounds.south + bounds.north) / 2, minZoom.toDouble)
    Coverage(minZoom, maxZoom, bounds, storable(stated.center.getOrElse(middle), minZoom, maxZoom))
  }

  private def zooms(stated: ArchiveDescription, entries: Entries): (Int, Int) = {
    val lowest = if (entries.count == 0) 0.0 else TileId.zoom(entries.ids(0)).toDouble
    val highest = if (entries.count == 0) 0.0 else TileId.zoom(entries.end - 1).toDouble
    val min = stated.minZoom.getOrElse(math.min(lowest, stated.maxZoom.getOrElse(lowest)))
    val max = stated.maxZoom.getOrElse(math.max(highest, min))
    if (!(min.isValidInt && max.isValidInt && 0 <= min && min <= max && max <= MaxZoom)) {
      throw new InputError(
        s"The archive's zooms are ${JavaScript.number(min)} to ${JavaScript.number(max)}. " +
          s"Give whole numbers from 0 to $MaxZoom, the lower first."
      )
    }
    (min.toInt, max.toInt)
  }

  /** Readers take west to be less than east, so bounds across ±180° become the full width of the map. */
  private def withArea(bounds: Bounds): Bounds = {
    import bounds.{east, north, south, west}
    if (!Seq(west, south, east, north).forall(_.isFinite) || south > north) {
      throw new InputError("The archive's bounds are not a rectangle. Give them as west, south, east and north.")
    }
    val wraps = west > east || west < -180 - Margin || east > 180 + Margin
    val (left, right) = if (wraps) (-180.0, 180.0) else withLength(west, east, 180)
    val (bottom, top) = withLength(south, north, 90)
    Bounds(left, bottom, right, top)
  }

  private def withLength(from: Double, to: Double, limit: Double): (Double, Double) = {
    val low = snap(from, limit)
    val high = snap(to, limit)
    if (low < high) (low, high) else (snap(low - Margin, limit), snap(high + Margin, limit))
  }

  private def storable(center: Center, minZoom: Int, maxZoom: Int): Center = {
    import center.{latitude, longitude, zoom}
    if (!Seq(longitude, latitude, zoom).forall(_.isFinite)) {
      throw new InputError("The archive's center is not three finite numbers. Give it as longitude, latitude and zoom.")
    }
    val wholeZoom = math.round(zoom).max(minZoom.toLong).min(maxZoom.toLong)
    Center(snap(longitude, 180), snap(latitude, 90), wholeZoom.toDouble)
  }

  /** The nearest value within the limit that the header can hold. */
  private def snap(degrees: Double, limit: Double): Double =
    math.round(degrees.max(-limit).min(limit) * UnitsPerDegree).toDouble / UnitsPerDegree
}
