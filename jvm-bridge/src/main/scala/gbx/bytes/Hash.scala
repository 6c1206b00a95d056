package gbx.bytes

/** The 32-bit hashes that give features their priorities, bit for bit as on the lightweight tier. */
object Hash {

  /** FNV-1a, chained from `seed`, then a finish that spreads it evenly. */
  def ofBytes(bytes: Array[Byte], start: Int, end: Int, seed: Int = 0): Int = {
    var hash = seed ^ 0x811c9dc5
    var i = start
    while (i < end) {
      hash = (hash ^ (bytes(i) & 0xff)) * 0x01000193
      i += 1
    }
    spread(hash)
  }

  /** Of each number's two words, the low one first. */
  def ofDoubles(numbers: Array[Double], count: Int): Int = {
    var hash = 0
    var i = 0
    while (i < count) {
      val bits = java.lang.Double.doubleToRawLongBits(numbers(i))
      hash = mix(mix(hash, bits.toInt), (bits >>> 32).toInt)
      i += 1
    }
    spread(hash)
  }

  /** MurmurHash3's last step. */
  def spread(value: Int): Int = {
    val first = (value ^ (value >>> 16)) * 0x85ebca6b
    val second = (first ^ (first >>> 13)) * 0xc2b2ae35
    second ^ (second >>> 16)
  }

  /** Evenly spread above 0 and up to 1. */
  def fraction(hash: Int): Double = (Integer.toUnsignedLong(hash) + 1) / 4294967296.0

  private def mix(hash: Int, word: Int): Int = {
    val product = (hash ^ word) * 0x9e3779b1
    product ^ (product >>> 15)
  }
}
