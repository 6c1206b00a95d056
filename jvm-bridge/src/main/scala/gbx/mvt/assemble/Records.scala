package gbx.mvt.assemble

import java.util.Arrays

import gbx.bytes.ByteWriter

/** What all the records of one feature share. */
final class Stem {

  /** The key, then the properties. */
  val bytes = new ByteWriter
  var keyLength: Int = 0
  var attributeCount: Int = 0

  /** From the feature's content alone, evenly spread from 0 to 1. */
  var hash: Double = 0
}

/** Records, one after another, each known by its offset.
  *
  * A record is one feature's piece of one tile, as it crosses the shuffle. After the header come:
  *   - its key, whose bytes give the drawing order: the layer's number, the ordering columns, and the content's hash;
  *   - its properties: the id as a delimited varint, then each attribute's number and its delimited `Value` message;
  *   - its drawing commands, or for a speck, its place, count and area.
  */
private final class Records(capacity: Int) extends ByteWriter(capacity) {
  import Records._

  def addPiece(stem: Stem, geometryType: Int, priority: Double, commands: ByteWriter): Int = {
    val record = begin(stem, geometryType, priority, commands.length, isSpeck = false)
    append(commands)
    record
  }

  def addSpeck(stem: Stem, geometryType: Int, x: Int, y: Int, area: Double): Int = {
    val record = begin(stem, geometryType, stem.hash, SpeckLength, isSpeck = true)
    int32(x + (y << 16))
    float64(1)
    float64(math.floor(area * AreaSteps + 0.5))
    record
  }

  /** Copies the record that starts at `start` of some others. */
  def copy(source: Array[Byte], start: Int): Int = {
    val record = length
    append(source, start, start + int32At(source, start))
    record
  }

  def end(record: Int): Int = record + view.getInt(record)

  /** When a tile is thinned, the lowest stay. */
  def priority(record: Int): Float = view.getFloat(record + Priority)

  def layer(record: Int): Int = ((bytes(record + Header) & 0xff) << 8) | (bytes(record + Header + 1) & 0xff)

  def geometryType(record: Int): Int = bytes(record + Type).toInt

  def isSpeck(record: Int): Boolean = bytes(record + IsSpeck) == 1

  def properties(record: Int): Int = record + Header + view.getInt(record + KeyLength)

  def geometry(record: Int): Int = properties(record) + view.getInt(record + PropertiesLength)

  /** The least that a piece can add to a tile: its commands, its tags and their framing. */
  def leastBytes(record: Int): Int = end(record) - geometry(record) + 2 * view.getChar(record + AttributeCount) + 6

  def speckX(record: Int): Int = view.getChar(geometry(record)).toInt

  def speckY(record: Int): Int = view.getChar(geometry(record) + 2).toInt

  /** How many features it stands for. */
  def speckCount(record: Int): Double = view.getDouble(geometry(record) + SpeckCount)

  def speckArea(record: Int): Double = view.getDouble(geometry(record) + SpeckArea) / AreaSteps

  /** Adds the count and area of one speck to another's. Both are whole numbers, so the sums do not depend on order. */
  def absorb(keeper: Int, other: Int): Unit = {
    def add(field: Int) =
      view.putDouble(
        geometry(keeper) + field,
        view.getDouble(geometry(keeper) + field) + view.getDouble(geometry(other) + field)
      )
    add(SpeckCount)
    add(SpeckArea): Unit
  }

  val inDrawingOrder: Ordering[Int] = compareDrawing(_, _)

  val byPriority: Ordering[Int] = (a, b) => {
    val difference = java.lang.Float.compare(priority(a), priority(b))
    if (difference != 0) difference else compareDrawing(a, b)
  }

  private def compareDrawing(a: Int, b: Int): Int = {
    val byKey = Arrays.compareUnsigned(bytes, a + Header, properties(a), bytes, b + Header, properties(b))
    if (byKey != 0) byKey
    else if (geometryType(a) != geometryType(b)) geometryType(b) - geometryType(a)
    else Arrays.compareUnsigned(bytes, properties(a), end(a), bytes, properties(b), end(b))
  }

  private def begin(stem: Stem, geometryType: Int, priority: Double, geometryLength: Int, isSpeck: Boolean): Int = {
    val record = length
    reserve(Header)
    view.putInt(record, Header + stem.bytes.length + geometryLength)
    view.putFloat(record + Priority, priority.toFloat)
    view.putInt(record + KeyLength, stem.keyLength)
    view.putInt(record + PropertiesLength, stem.bytes.length - stem.keyLength)
    view.putChar(record + AttributeCount, stem.attributeCount.toChar)
    bytes(record + Type) = geometryType.toByte
    bytes(record + IsSpeck) = if (isSpeck) 1 else 0
    length += Header
    append(stem.bytes)
    record
  }
}

private object Records {
  private final val Priority = 4
  private final val KeyLength = 8
  private final val PropertiesLength = 12
  private final val AttributeCount = 16
  private final val Type = 18
  private final val IsSpeck = 19
  private final val Header = 20

  private final val SpeckCount = 4
  private final val SpeckArea = 12
  private final val SpeckLength = 20
  private final val AreaSteps = 16777216.0

  def int32At(source: Array[Byte], at: Int): Int =
    (source(at) & 0xff) | (source(at + 1) & 0xff) << 8 | (source(at + 2) & 0xff) << 16 | source(at + 3) << 24
}
