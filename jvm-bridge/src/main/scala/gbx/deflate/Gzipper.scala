package gbx.deflate

import java.nio.{ByteBuffer, ByteOrder}
import java.util.Arrays
import java.util.zip.CRC32

import gbx.bytes.ByteWriter
import gbx.deflate.Symbols._

/** Gzip for tiles. It tries one earlier place for each match, since longer searches find little more in them, and
  * clears no table between tiles, which is most of what zlib spends on a small one.
  */
final class Gzipper {
  import Gzipper._

  private val out = new ByteWriter(1 << 16)
  private val blocks = new BlockWriter(out)
  private val tokens = new Array[Int](BlockTokens)
  private var tokenCount = 0
  private val checksum = new CRC32

  /** By the hash of four bytes, where they last came, plus `base`. Earlier inputs' places are thus out of the window.
    */
  private val places = new Array[Int](1 << HashBits)
  private var base = Window + 1

  def compress(bytes: Array[Byte], length: Int): Array[Byte] = {
    if (base.toLong + length >= (1 << 30)) {
      Arrays.fill(places, 0)
      base = Window + 1
    }
    out.length = 0
    out.append(Header)
    val view = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN)
    var start = 0
    do {
      val end = findMatches(view, start, length)
      blocks.write(tokens, tokenCount, bytes, start, end, end == length)
      start = end
    } while (start < length)
    base += length + Window
    checksum.reset()
    checksum.update(bytes, 0, length)
    out.int32(checksum.getValue.toInt)
    out.int32(length)
    out.toArray
  }

  /** Makes one block's tokens, and gives where it ends. */
  private def findMatches(view: ByteBuffer, start: Int, end: Int): Int = {
    blocks.begin()
    val literals = blocks.literals.counts
    val distances = blocks.distances.counts
    var count = 0
    var at = start
    while (at < end && count < BlockTokens) {
      var earlier = -1
      if (at + 4 <= end) {
        val word = view.getInt(at)
        val slot = (word * 0x9e3779b1) >>> (32 - HashBits)
        val place = places(slot) - base
        places(slot) = at + base
        if (at - place <= Window && view.getInt(place) == word) earlier = place
      }
      if (earlier < 0) {
        val byte = view.get(at) & 255
        tokens(count) = byte
        literals(byte) += 1
        at += 1
      } else {
        val length = matchLength(view, at, earlier, math.min(LongestMatch, end - at))
        tokens(count) = matchToken(length, at - earlier)
        literals(lengthSymbol(length - 3)) += 1
        distances(distanceSymbol(at - earlier - 1)) += 1
        at += length
      }
      count += 1
    }
    tokenCount = count
    at
  }

  private def matchLength(view: ByteBuffer, at: Int, earlier: Int, most: Int): Int = {
    var length = 4
    var difference = 0
    while (difference == 0 && length + 4 <= most) {
      difference = view.getInt(at + length) ^ view.getInt(earlier + length)
      length += Integer.numberOfTrailingZeros(difference) >> 3
    }
    length
  }
}

object Gzipper {

  /** Deflate, with no name, no time and no operating system, so that equal input gives equal output. */
  private[gbx] val Header = Array[Byte](0x1f, 0x8b.toByte, 8, 0, 0, 0, 0, 0, 0, 0xff.toByte)
  private final val HashBits = 14
  private final val BlockTokens = 16384
}
