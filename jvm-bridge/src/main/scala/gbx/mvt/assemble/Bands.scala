package gbx.mvt.assemble

/** Zooms are taken four at a time, from the maximum up. A block of tiles at a band's deepest zoom, its leaves, goes to
  * one task with the 21 tiles above it, so a feature crosses the shuffle once for a band.
  */
private object Bands {
  final val Zooms = 4

  /** How many zooms lie between this one and its band's leaves. */
  def heightOf(zoom: Int, maxZoom: Int): Int = (maxZoom - zoom) & (Zooms - 1)
}
