package gbx.mvt.assemble

import java.nio.{ByteBuffer, ByteOrder}

import gbx.bytes.Hash

/** Walks the bundles of one row. Its fields describe the piece that it stands on, by offsets in `bytes`. */
private final class BundleReader(val bytes: Array[Byte]) {
  private val view = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN)
  private var at = 0
  var stem, stemLength, keyLength, attributeCount, flags, commands, commandsLength = 0
  var priority = 0f
  private var stemPriority = 0f

  /** That of the next bundle, or a number above all slots after the last. */
  def slot: Int = if (at < bytes.length) bytes(at).toInt else 256

  /** False where it holds no pieces, but a height and a count to be read with `varint`. */
  def openBundle(): Boolean = {
    at += 1
    stemLength = varint()
    if (stemLength > 0) {
      keyLength = varint()
      attributeCount = varint()
      stem = at
      at += stemLength
      stemPriority = Hash.fraction(Integer.reverseBytes(view.getInt(stem + keyLength - 4))).toFloat
      flags = 0
    }
    stemLength > 0
  }

  /** False after the bundle's last. */
  def nextPiece(): Boolean = (flags & Bundle.IsLast) == 0 && {
    flags = bytes(at) & 255
    val hasPriority = (flags & Bundle.HasPriority) != 0
    priority = if (hasPriority) view.getFloat(at + 1) else stemPriority
    at += (if (hasPriority) 5 else 1)
    commandsLength = varint()
    commands = at
    at += commandsLength
    true
  }

  /** Up to 31 bits. */
  def varint(): Int = {
    var value, shift = 0
    do {
      value |= (bytes(at) & 127) << shift
      shift += 7
      at += 1
    } while (bytes(at - 1) < 0)
    value
  }
}
