package gbx.mvt.cut

import gbx.bytes.ByteWriter

/** `index` is its place on its zoom's Hilbert curve. */
final case class Tile(z: Int, x: Int, y: Int, index: Long)

/** `buffer` and `simplify` are in tile units. Below `speckBelowZoom`, a tiny ring is not drawn as it is. */
final case class CutOptions(minZoom: Int, maxZoom: Int, extent: Int, buffer: Int, simplify: Double, speckBelowZoom: Int)

/** Takes what a feature is cut into. The commands are reused after each call. */
trait PieceSink {

  /** `span` is the longer side of the piece's bounds, in tile units. */
  def piece(tile: Tile, geometryType: Int, commands: ByteWriter, span: Double): Unit

  /** A line or polygon that is in the tile at `x`, `y`, but too small to draw. */
  def speck(tile: Tile, geometryType: Int, x: Int, y: Int, area: Double): Unit

  /** A polygon covers this tile with its buffer, and so all the tiles under it. It may be above the minimum zoom. */
  def fill(tile: Tile): Unit
}
