package gbx.pmtiles

import gbx.pmtiles.Header.UnitsPerDegree

private[pmtiles] object TileBounds {

  /** The union of the rectangles of the tiles at every zoom, rounded outwards to the header's precision. With no tiles
    * it is the whole map.
    *
    * The descendants of a tile have consecutive ids. So a long run is taken an ancestor at a time, and ids under an
    * ancestor that the union already contains are passed over.
    */
  def apply(entries: Entries): Bounds = {
    val extent = new Extent
    if (entries.count == 0) extent.include(0, 0, 0)
    var id = 0L
    for (entry <- 0 until entries.count) {
      val end = entries.ids(entry) + entries.runLengths(entry)
      id = math.max(id, entries.ids(entry))
      while (id < end) id = includeFrom(extent, id, end)
    }
    def down(degrees: Double) = math.floor(degrees * UnitsPerDegree) / UnitsPerDegree
    def up(degrees: Double) = math.ceil(degrees * UnitsPerDegree) / UnitsPerDegree
    Bounds(
      west = down(longitude(extent.left)),
      south = down(latitude(extent.bottom)),
      east = up(longitude(extent.right)),
      north = up(latitude(extent.top))
    )
  }

  /** Includes the tile `id` and perhaps more of those up to `end`. Gives the next id that could widen the extent. */
  private def includeFrom(extent: Extent, id: Long, end: Long): Long = {
    val tile = TileId.address(id)
    import tile.{x, y, z}
    val position = id - TileId.first(z)
    def startsWhole(span: Long): Boolean = span <= end - id && position % span == 0
    var levels = 0
    while (levels < z && startsWhole(4L << (2 * levels))) levels += 1
    extent.include(z - levels, x >> levels, y >> levels)
    while (levels < z && extent.contains(z - levels - 1, x >> (levels + 1), y >> (levels + 1))) levels += 1
    TileId.first(z) + (((position >> (2 * levels)) + 1) << (2 * levels))
  }

  private def longitude(share: Double): Double = 360 * share - 180

  private def latitude(share: Double): Double =
    StrictMath.atan(StrictMath.sinh(math.Pi * (1 - 2 * share))) * 180 / math.Pi

  /** A rectangle in shares of the world's width and height, measured from the north-west. It starts empty. */
  private final class Extent {
    var left, top = 1.0
    var right, bottom = 0.0

    def include(z: Int, x: Int, y: Int): Unit = {
      val size = Math.scalb(1.0, -z)
      left = math.min(left, x * size)
      top = math.min(top, y * size)
      right = math.max(right, (x + 1.0) * size)
      bottom = math.max(bottom, (y + 1.0) * size)
    }

    def contains(z: Int, x: Int, y: Int): Boolean = {
      val size = Math.scalb(1.0, -z)
      left <= x * size && (x + 1.0) * size <= right && top <= y * size && (y + 1.0) * size <= bottom
    }
  }
}
