package gbx.mvt.assemble

import java.nio.charset.StandardCharsets.UTF_8
import java.util.Arrays

import scala.annotation.tailrec

import gbx.bytes.{ByteReader, ByteWriter}
import gbx.mvt.LayerBuilder
import gbx.mvt.Schema.DefaultExtent
import gbx.mvt.cut.Placeholders

/** An uncompressed tile, which holds until the next is built, with the counts of features left out of it and merged
  * into its placeholders.
  */
private final case class BuiltTile(bytes: ByteWriter, dropped: Long, merged: Long)

/** Encodes a tile from its records, with one table of keys and one of values for each layer. */
private final class TileBuilder(inputs: Vector[LayerInput]) {

  /** In drawing order the values get other numbers, whose varints may be longer. This much room mostly allows for that.
    */
  private final val FilledShare = 0.998

  private val layers = inputs.map(_.name).distinct.map(new LayerBuilder(_, DefaultExtent)).toArray
  private val layerOf = inputs.flatMap(input => layers.find(_.name == input.name)).toArray
  private val keysOf = inputs.map(_.attributes.map(_.getBytes(UTF_8)).toArray).toArray

  /** Each key's number in its layer, or -1 until it has one. */
  private val keyNumbersOf = keysOf.map(keys => Array.fill(keys.length)(-1))
  private val placeholders = new Placeholders
  private val out = new ByteWriter

  def build(bucket: Bucket): BuiltTile = {
    bucket.close()
    val offered = features(bucket, bucket.count)
    val mayFit = bucket.dropped == 0 && bucket.leastBytes <= bucket.budget
    val kept = if (mayFit && encode(bucket, bucket.count) <= bucket.budget) bucket.count else thin(bucket)
    out.length = 0
    layers.foreach(_.writeTo(out))
    val shown = if (kept == bucket.count) offered else features(bucket, kept)
    BuiltTile(out, bucket.dropped + offered - shown, shown - kept)
  }

  private def features(bucket: Bucket, count: Int): Long = {
    import bucket.{members, records}
    var total = 0L
    var i = 0
    while (i < count) {
      total += (if (records.isSpeck(members(i))) records.speckCount(members(i)).toLong else 1)
      i += 1
    }
    total
  }

  /** Encodes the members of the highest priority that fit, and always one. They come first, and this gives their count.
    */
  private def thin(bucket: Bucket): Int = {
    import bucket.{budget, members, records}
    records.sortByPriority(members, bucket.count)
    clear()
    var fitting = 0
    def fits(record: Int): Boolean = {
      add(records, record, writes = false)
      byteLength <= FilledShare * budget
    }
    while (fitting < bucket.count && fits(members(fitting))) fitting += 1

    @tailrec def within(count: Int): Int =
      if (encode(bucket, count.max(1)) <= budget || count <= 1) count.max(1)
      else {
        records.sortByPriority(members, count)
        within(math.floor(count * 0.99).toInt)
      }
    within(fitting)
  }

  private def encode(bucket: Bucket, count: Int): Int = {
    clear()
    bucket.records.sortForDrawing(bucket.members, count)
    var i = 0
    while (i < count) {
      add(bucket.records, bucket.members(i), writes = true)
      i += 1
    }
    byteLength
  }

  private def byteLength: Int = {
    var total, i = 0
    while (i < layers.length) {
      total += layers(i).byteLength
      i += 1
    }
    total
  }

  private def clear(): Unit = {
    for (input <- layerOf.indices) if (!layerOf(input).isEmpty) Arrays.fill(keyNumbersOf(input), -1)
    layers.foreach(layer => if (!layer.isEmpty) layer.clear())
  }

  private def add(records: Records, record: Int, writes: Boolean): Unit = {
    val input = records.layer(record)
    val layer = layerOf(input)
    val keyNumbers = keyNumbersOf(input)
    val bytes = records.bytes
    val reader = new ByteReader(bytes, records.properties(record), records.geometry(record))
    val id = reader.delimited()
    if (reader.at > id) layer.setId(bytes, id, reader.at)
    while (reader.hasMore) {
      val key = reader.varint().toInt
      if (keyNumbers(key) < 0) keyNumbers(key) = layer.keys.intern(keysOf(input)(key))
      layer.addAttribute(keyNumbers(key), layer.values.intern(bytes, reader.delimited(), reader.at))
    }

    val geometryType = records.geometryType(record)
    if (records.isSpeck(record)) {
      val area = math.min(records.speckArea(record), Bundle.SpeckCell * Bundle.SpeckCell.toDouble)
      val commands =
        placeholders.speck(geometryType, records.speckX(record), records.speckY(record), area, DefaultExtent)
      if (writes) layer.endFeature(geometryType, commands.bytes, 0, commands.length)
      else layer.measureFeature(commands.length)
    } else if (writes) layer.endFeature(geometryType, bytes, reader.end, records.end(record))
    else layer.measureFeature(records.end(record) - reader.end)
  }
}
