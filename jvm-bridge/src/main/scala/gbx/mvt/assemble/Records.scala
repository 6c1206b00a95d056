package gbx.mvt.assemble

import java.util.Arrays

import scala.collection.immutable.ArraySeq

import gbx.bytes.{ByteWriter, KeySorter}
import gbx.mvt.assemble.Bundle._

/** Records, one after another, each known by its offset. A record is one feature's piece of one tile. After the header
  * come its stem, and its commands or a speck's fields.
  */
private final class Records(capacity: Int) extends ByteWriter(capacity) {
  private final val Priority = 4
  private final val KeyLength = 8
  private final val StemLength = 12
  private final val AttributeCount = 16
  private final val Flags = 18
  private final val Header = 20

  /** How much of the keys a sort looks at before it compares them whole. */
  private final val ScannedBytes = 16

  private val sorter = new KeySorter

  def add(piece: BundleReader): Int = {
    val record = length
    reserve(Header)
    view.putInt(record, Header + piece.stemLength + piece.commandsLength)
    view.putFloat(record + Priority, piece.priority)
    view.putInt(record + KeyLength, piece.keyLength)
    view.putInt(record + StemLength, piece.stemLength)
    view.putInt(record + AttributeCount, (piece.flags << 16) | piece.attributeCount)
    length += Header
    append(piece.bytes, piece.stem, piece.stem + piece.stemLength)
    append(piece.bytes, piece.commands, piece.commands + piece.commandsLength)
    record
  }

  /** Removes the newest record, and gives it as `restore` takes it. */
  def takeOut(record: Int): ArraySeq.ofByte = {
    val taken = new ArraySeq.ofByte(Arrays.copyOfRange(bytes, record, length))
    length = record
    taken
  }

  def restore(taken: ArraySeq.ofByte): Int = {
    append(taken.unsafeArray)
    length - taken.length
  }

  def end(record: Int): Int = record + view.getInt(record)

  def priority(record: Int): Float = view.getFloat(record + Priority)

  def layer(record: Int): Int = ((bytes(record + Header) & 0xff) << 8) | (bytes(record + Header + 1) & 0xff)

  def geometryType(record: Int): Int = (bytes(record + Flags) >> TypeShift) & 3

  def isSpeck(record: Int): Boolean = (bytes(record + Flags) & IsSpeck) != 0

  def properties(record: Int): Int = record + Header + view.getInt(record + KeyLength)

  def geometry(record: Int): Int = record + Header + view.getInt(record + StemLength)

  def leastBytes(record: Int): Int =
    Bundle.leastBytes(end(record) - geometry(record), view.getChar(record + AttributeCount).toInt)

  def speckX(record: Int): Int = view.getChar(geometry(record) + SpeckX).toInt

  def speckY(record: Int): Int = view.getChar(geometry(record) + SpeckY).toInt

  def speckCount(record: Int): Double = view.getDouble(geometry(record) + SpeckCount)

  def speckArea(record: Int): Double = view.getDouble(geometry(record) + SpeckArea) / AreaSteps

  /** Adds the count and area of one speck to another's. */
  def absorb(keeper: Int, other: Int): Unit =
    growSpeck(view, geometry(keeper), speckCount(other), speckArea(other) * AreaSteps)

  def addToCount(speck: Int, features: Double): Unit = growSpeck(view, geometry(speck), features, 0)

  def comparePriority(a: Int, b: Int): Int = {
    val difference = java.lang.Float.compare(priority(a), priority(b))
    if (difference != 0) difference else compareDrawing(a, b)
  }

  /** Priorities are positive, so they sort as their bits do. */
  def sortByPriority(records: Array[Int], count: Int): Unit = {
    val keys = sorter.reserve(count)
    var i = 0
    while (i < count) {
      keys(i) = view.getInt(records(i) + Priority)
      i += 1
    }
    sorter.sort(records, count, inDrawingOrder)
  }

  /** By the first four bytes in which the keys differ at all, which mostly decide. */
  def sortForDrawing(records: Array[Int], count: Int): Unit = if (count > 1) {
    val keys = sorter.reserve(count)
    var shortest = ScannedBytes
    var i = 0
    while (i < count) {
      shortest = math.min(shortest, view.getInt(records(i) + KeyLength))
      keys(i) = 0
      i += 1
    }
    var at, taken, varying = 0
    while (at < shortest && taken < 4) {
      varying = if (at % 4 == 0) varyingBits(records, count, Header + at) else varying >>> 8
      if ((varying & 255) != 0) {
        i = 0
        while (i < count) {
          keys(i) = (keys(i) << 8) | (bytes(records(i) + Header + at) & 255)
          i += 1
        }
        taken += 1
      }
      at += 1
    }
    sorter.sort(records, count, inDrawingOrder)
  }

  private def varyingBits(records: Array[Int], count: Int, at: Int): Int = {
    val first = view.getInt(records(0) + at)
    var varying, i = 0
    while (i < count) {
      varying |= view.getInt(records(i) + at) ^ first
      i += 1
    }
    varying
  }

  private val inDrawingOrder: Ordering[Int] = compareDrawing(_, _)

  private def compareDrawing(a: Int, b: Int): Int = {
    val byKey = Arrays.compareUnsigned(bytes, a + Header, properties(a), bytes, b + Header, properties(b))
    if (byKey != 0) byKey
    else if (geometryType(a) != geometryType(b)) geometryType(b) - geometryType(a)
    else Arrays.compareUnsigned(bytes, properties(a), end(a), bytes, properties(b), end(b))
  }
}
