package gbx.mvt.assemble

import java.nio.ByteBuffer

import gbx.bytes.ByteWriter

/** What all the pieces of one feature share. */
final class Stem {

  /** The key, whose bytes give the drawing order: the layer's number, the ordering columns, and the content's hash.
    * Then the properties: the id as a delimited varint, and each attribute's number and its delimited `Value` message.
    */
  val bytes = new ByteWriter
  var keyLength: Int = 0
  var attributeCount: Int = 0

  /** From the feature's content alone, evenly spread above 0 and up to 1. When a tile is thinned, the lowest stay. */
  var priority: Double = 0
}

/** A bundle is how a feature crosses the shuffle: its stem once, then its pieces of tiles that lie one under another in
  * a band. It is filed under the first leaf of its last tile, and a row holds the bundles of one block in that order.
  *
  * It has the leaf's slot as a byte; the stem's length, its key's length and its count of attributes as varints; the
  * stem; and the pieces. A piece has a byte of the flags below, then its priority as a float32 if that is not the
  * stem's hash, and then its drawing commands, delimited.
  *
  * With a stem of length 0, there follow only a height and a count: that many of the tile's pieces were not sent.
  */
private object Bundle {
  final val HeightMask = 3

  /** The geometry's type takes two bits. */
  final val TypeShift = 2

  /** In place of commands it has the fields of a speck. */
  final val IsSpeck = 16

  /** The piece is that of every tile under its own too. */
  final val IsFill = 32
  final val HasPriority = 64
  final val IsLast = 128

  final val SpeckX = 0
  final val SpeckY = 2

  /** How many features it stands for, and their area. Both are whole float64s, so their sums do not depend on order. */
  final val SpeckCount = 4
  final val SpeckArea = 12
  final val SpeckLength = 20
  final val AreaSteps = 16777216.0

  /** Specks within a square of this many tile units become one. */
  final val SpeckCell = 16

  /** Tells apart the specks of one layer and tile that may not be merged. */
  def speckCell(geometryType: Int, x: Int, y: Int): Int = (geometryType << 16) | ((y >> 4) << 8) | (x >> 4)

  /** Adds to the count and area of the speck whose fields start `at`. */
  def growSpeck(view: ByteBuffer, at: Int, count: Double, areaSteps: Double): Unit = {
    view.putDouble(at + SpeckCount, view.getDouble(at + SpeckCount) + count)
    view.putDouble(at + SpeckArea, view.getDouble(at + SpeckArea) + areaSteps): Unit
  }

  /** The least that a piece can add to a tile: its commands, its tags and their framing. */
  def leastBytes(commandsLength: Int, attributeCount: Int): Int =
    commandsLength + (if (attributeCount > 0) 2 * attributeCount + 8 else 6)
}
