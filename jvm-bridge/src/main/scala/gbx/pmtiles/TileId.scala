package gbx.pmtiles

import gbx.InputError
import gbx.text.JavaScript

final case class TileAddress(z: Int, x: Int, y: Int)

/** Tiles are numbered zoom after zoom, each zoom along its Hilbert curve. */
object TileId {
  final val MaxZoom = 31

  /** The id of a zoom's first tile, which is the number of tiles above it. Zoom 32 gives the end of all ids. */
  def first(z: Int): Long = if (z == 0) 0 else 0x5555555555555555L >>> (64 - 2 * z)

  def apply(z: Long, x: Long, y: Long): Long = {
    if (z < 0 || z > MaxZoom) {
      throw new InputError(s"z is ${JavaScript.number(z.toDouble)}, but must be a whole number from 0 to $MaxZoom.")
    }
    checkIndex("x", x, z)
    checkIndex("y", y, z)
    var position = 0L
    // x and y as seen from the current quadrant, in which the curve is flipped or transposed.
    var u = x.toInt
    var v = y.toInt
    var level = z.toInt - 1
    while (level >= 0) {
      val right = (u >> level) & 1
      val down = (v >> level) & 1
      position = (position << 2) | ((3 * right) ^ down)
      if (down == 0) {
        val transposed = u ^ -right
        u = v ^ -right
        v = transposed
      }
      level -= 1
    }
    first(z.toInt) + position
  }

  def zoom(id: Long): Int = {
    val end = first(MaxZoom + 1)
    if (id < 0 || id >= end) throw new InputError(s"The tile id is $id, but must be from 0 to ${end - 1}.")
    // Zoom z starts where 3 * id + 1, which fits in 64 bits without a sign, is 4 to the power of z.
    (63 - java.lang.Long.numberOfLeadingZeros(3 * id + 1)) / 2
  }

  def address(id: Long): TileAddress = {
    val z = zoom(id)
    val position = id - first(z)
    var x = 0
    var y = 0
    var level = 0
    while (level < z) {
      val quadrant = (position >>> (2 * level)).toInt & 3
      val right = quadrant >> 1
      val down = (quadrant ^ right) & 1
      if (down == 0) {
        val flip = right * ((1 << level) - 1)
        val transposed = x ^ flip
        x = y ^ flip
        y = transposed
      }
      x |= right << level
      y |= down << level
      level += 1
    }
    TileAddress(z, x, y)
  }

  private def checkIndex(name: String, index: Long, z: Long): Unit = {
    val last = (1L << z) - 1
    if (index < 0 || index > last) {
      throw new InputError(
        s"$name is ${JavaScript.number(index.toDouble)}, but at zoom $z must be a whole number from 0 to $last."
      )
    }
  }
}
