package gbx.mvt.assemble

import java.nio.charset.StandardCharsets.UTF_8

import scala.annotation.tailrec

import gbx.bytes.ByteReader
import gbx.mvt.LayerBuilder
import gbx.mvt.Schema.DefaultExtent
import gbx.mvt.cut.Placeholders

/** An uncompressed tile, with the counts of features left out of it and merged into its placeholders. */
private final case class BuiltTile(bytes: Array[Byte], dropped: Long, merged: Long)

/** Encodes a tile from its records, with one table of keys and one of values for each layer. */
private final class TileBuilder(inputs: Vector[LayerInput], records: Records) {
  private val layers = inputs.map(_.name).distinct.map(new LayerBuilder(_, DefaultExtent))
  private val layerOf = inputs.flatMap(input => layers.find(_.name == input.name)).toArray
  private val keysOf = inputs.map(_.attributes.map(_.getBytes(UTF_8)).toArray).toArray
  private val placeholders = new Placeholders

  def build(bucket: Bucket): BuiltTile = {
    val all = bucket.all
    val size = if (bucket.dropped == 0) encode(all) else Int.MaxValue
    val kept = bucket.budget.filter(size > _).fold(all)(thin(all, _))
    val shown = features(kept)
    BuiltTile(LayerBuilder.tileOf(layers), bucket.dropped + features(all) - shown, shown - kept.length)
  }

  private def features(offsets: Array[Int]): Long = {
    var count = 0L
    for (i <- offsets.indices) count += (if (records.isSpeck(offsets(i))) records.speckCount(offsets(i)).toLong else 1)
    count
  }

  /** Encodes the records of the highest priority that fit, and always one. */
  private def thin(all: Array[Int], budget: Int): Array[Int] = {
    val ranked = all.sorted(records.byPriority)
    clear()
    val fitting = ranked.iterator.takeWhile { record =>
      add(record)
      byteLength <= budget
    }.size

    // In drawing order the values get other numbers, whose varints may be longer.
    @tailrec def within(count: Int): Array[Int] = {
      val kept = ranked.take(count.max(1))
      if (encode(kept) <= budget || count <= 1) kept else within(math.floor(count * 0.99).toInt)
    }
    within(fitting)
  }

  private def encode(offsets: Array[Int]): Int = {
    clear()
    offsets.sorted(records.inDrawingOrder).foreach(add)
    byteLength
  }

  private def byteLength: Int = layers.iterator.map(_.byteLength).sum

  private def clear(): Unit = for (layer <- layers if !layer.isEmpty) layer.clear()

  private def add(record: Int): Unit = {
    val layer = layerOf(records.layer(record))
    val keys = keysOf(records.layer(record))
    val bytes = records.bytes
    val reader = new ByteReader(bytes, records.properties(record), records.geometry(record))
    val id = reader.delimited()
    if (reader.at > id) layer.setId(bytes, id, reader.at)
    while (reader.hasMore) {
      val key = layer.keys.intern(keys(reader.varint().toInt))
      layer.addAttribute(key, layer.values.intern(bytes, reader.delimited(), reader.at))
    }

    val geometryType = records.geometryType(record)
    if (records.isSpeck(record)) {
      val area = math.min(records.speckArea(record), Bucket.SpeckCell * Bucket.SpeckCell.toDouble)
      val commands =
        placeholders.speck(geometryType, records.speckX(record), records.speckY(record), area, DefaultExtent)
      layer.endFeature(geometryType, commands.bytes, 0, commands.length)
    } else layer.endFeature(geometryType, bytes, reader.end, records.end(record))
  }
}
