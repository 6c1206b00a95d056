package gbx.deflate

import java.util.Arrays

import gbx.bytes.ByteWriter
import gbx.deflate.Symbols._

/** Writes each block in the shortest of deflate's three forms. */
private final class BlockWriter(out: ByteWriter) {
  import BlockWriter._

  /** Whoever makes the tokens counts their symbols in these, after `begin`. */
  val literals = new HuffmanCode(LiteralSymbols, 15)
  val distances = new HuffmanCode(DistanceSymbols, 15)
  private val lengthCode = new HuffmanCode(LengthCodeOrder.length, 7)

  /** The two codes' lengths in a row, and then as symbols of `lengthCode`, each with its extra bits above it. */
  private val lengths, description = new Array[Int](LiteralSymbols + DistanceSymbols)
  private var descriptionLength = 0

  /** Fewer than 8 bits that are not yet in `out`. */
  private var pending, pendingBits = 0

  def begin(): Unit = {
    Arrays.fill(literals.counts, 0)
    Arrays.fill(distances.counts, 0)
    literals.counts(EndOfBlock) = 1
  }

  /** `tokens` stand for `source` from `start` up to `end`. */
  def write(tokens: Array[Int], count: Int, source: Array[Byte], start: Int, end: Int, isLast: Boolean): Unit = {
    out.reserve(6 * count + 512)
    val isShort = count < FewestToFit
    val extraBits = if (isShort) 0 else literals.bits(ExtraLengthBits) + distances.bits(ExtraDistanceBits)
    val fixed =
      if (isShort) fixedBits(tokens, count)
      else literals.bits(FixedLiterals.lengths) + distances.bits(FixedDistances.lengths)
    val fitted = if (isShort) fixed else fit()
    val last = if (isLast) 1 else 0
    if (end - start <= LongestStored && 8 * (end - start + 4) < math.min(fixed, fitted) + extraBits) {
      put(2 * Stored + last, 3)
      align()
      put(end - start, 16)
      put((end - start) ^ 0xffff, 16)
      out.append(source, start, end)
    } else if (fitted < fixed) {
      put(2 * Fitted + last, 3)
      putDescription()
      putTokens(tokens, count, literals, distances)
    } else {
      put(2 * Fixed + last, 3)
      putTokens(tokens, count, FixedLiterals, FixedDistances)
    }
    if (isLast) align()
  }

  /** Fits the codes, and gives the bits that they and their symbols take. */
  private def fit(): Int = {
    literals.fit()
    distances.fit()
    System.arraycopy(literals.lengths, 0, lengths, 0, literals.listed)
    System.arraycopy(distances.lengths, 0, lengths, literals.listed, distances.listed)
    val repeatBits = describe(literals.listed + distances.listed)
    lengthCode.fit()
    14 + 3 * lengthCode.size + lengthCode.bits() + repeatBits + literals.bits() + distances.bits()
  }

  private def describe(count: Int): Int = {
    val counts = lengthCode.counts
    Arrays.fill(counts, 0)
    descriptionLength = 0
    var at = 0
    while (at < count) {
      val length = lengths(at)
      val most = math.min(count - at, if (length == 0) 138 else if (at > 0 && lengths(at - 1) == length) 6 else 1)
      var run = 1
      while (run < most && lengths(at + run) == length) run += 1
      val symbol = if (run < 3) length else if (length > 0) 16 else if (run < 11) 17 else 18
      description(descriptionLength) = if (symbol < 16) symbol else symbol | ((run - (if (symbol < 18) 3 else 11)) << 8)
      descriptionLength += 1
      counts(symbol) += 1
      at += (if (run < 3) 1 else run)
    }
    counts(16) * RepeatBits(0) + counts(17) * RepeatBits(1) + counts(18) * RepeatBits(2)
  }

  private def putDescription(): Unit = {
    val listed = math.max(4, LengthCodeOrder.lastIndexWhere(lengthCode.lengths(_) > 0) + 1)
    put(literals.listed - 257, 5)
    put(distances.listed - 1, 5)
    put(listed - 4, 4)
    for (i <- 0 until listed) put(lengthCode.lengths(LengthCodeOrder(i)), 3)
    for (i <- 0 until descriptionLength) {
      val symbol = description(i) & 255
      put(lengthCode.codes(symbol), lengthCode.lengths(symbol))
      if (symbol >= 16) put(description(i) >> 8, RepeatBits(symbol - 16))
    }
  }

  /** As `put` for each part of each token, with the state in local variables. */
  private def putTokens(tokens: Array[Int], count: Int, near: HuffmanCode, far: HuffmanCode): Unit = {
    val codes = near.codes
    val lengths = near.lengths
    val view = out.view
    var at = out.length
    var bits = pending.toLong
    var held = pendingBits
    var i = 0
    while (i < count) {
      val token = tokens(i)
      if (token < 256) {
        bits |= codes(token).toLong << held
        held += lengths(token)
      } else {
        val length = token & 255
        val symbol = lengthSymbol(length)
        val extra = lengthExtraBits(length)
        bits |= (codes(symbol) | ((length & ((1 << extra) - 1)) << lengths(symbol))).toLong << held
        held += lengths(symbol) + extra

        val distance = (token >> 8) - 1
        val farSymbol = distanceSymbol(distance)
        val farExtra = distanceExtraBits(distance)
        bits |= (far.codes(farSymbol) | ((distance & ((1 << farExtra) - 1)) << far.lengths(farSymbol))).toLong << held
        held += far.lengths(farSymbol) + farExtra
      }
      view.putLong(at, bits)
      at += held >> 3
      bits >>>= held & 56
      held &= 7
      i += 1
    }
    out.length = at
    pending = bits.toInt
    pendingBits = held
    put(codes(EndOfBlock), lengths(EndOfBlock))
  }

  /** Up to 16 bits. Room must have been reserved. */
  private def put(value: Int, count: Int): Unit = {
    val bits = pending | (value << pendingBits)
    val held = pendingBits + count
    out.view.putInt(out.length, bits)
    out.length += held >> 3
    pending = bits >> (held & 24)
    pendingBits = held & 7
  }

  private def align(): Unit = put(0, -pendingBits & 7)
}

private object BlockWriter {
  private final val Stored = 0
  private final val Fixed = 1
  private final val Fitted = 2

  /** With fewer tokens, describing a code costs more than the code saves. */
  private final val FewestToFit = 160
  private final val LongestStored = 65535
  private val LengthCodeOrder = Array(16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15)

  /** Of the symbols 16, 17 and 18, which repeat a length or a zero. */
  private val RepeatBits = Array(2, 3, 7)

  private val FixedLiterals =
    fixedCode(LiteralSymbols)(n => if (n < 144) 8 else if (n < 256) 9 else if (n < 280) 7 else 8)
  private val FixedDistances = fixedCode(DistanceSymbols)(_ => 5)

  /** The extra bits that follow each symbol. */
  private val ExtraLengthBits = Array.tabulate(LiteralSymbols)(n => if (n < 265 || n > 284) 0 else (n - 261) >> 2)
  private val ExtraDistanceBits = Array.tabulate(DistanceSymbols)(n => math.max(0, (n >> 1) - 1))

  private def fixedCode(size: Int)(lengthOf: Int => Int): HuffmanCode = {
    val code = new HuffmanCode(size, 15)
    for (symbol <- 0 until size) code.lengths(symbol) = lengthOf(symbol)
    code.number()
    code
  }

  private def fixedBits(tokens: Array[Int], count: Int): Int = {
    val lengths = FixedLiterals.lengths
    var bits = lengths(EndOfBlock)
    var i = 0
    while (i < count) {
      val token = tokens(i)
      if (token < 256) bits += lengths(token)
      else
        bits += lengths(lengthSymbol(token & 255)) + lengthExtraBits(token & 255) + 5 +
          distanceExtraBits((token >> 8) - 1)
      i += 1
    }
    bits
  }
}
