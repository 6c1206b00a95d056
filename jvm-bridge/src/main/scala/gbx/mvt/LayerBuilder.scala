package gbx.mvt

import java.nio.charset.StandardCharsets.UTF_8

import gbx.InputError
import gbx.bytes.ByteWriter
import gbx.mvt.Schema.{FeatureTag, LayerTag}

/** One layer of one tile, reused for the next. For each feature, give its id and attributes, and then its geometry. */
final class LayerBuilder(val name: String, val extent: Long) {
  val keys = new ByteTable(LayerTag.Key)
  val values = new ByteTable(LayerTag.Value)
  private val head = new ByteWriter(64)
  private val features = new ByteWriter
  private val tags = new ByteWriter(64)
  private val id = new ByteWriter(16)
  private var measuredBytes = 0

  head.byte(LayerTag.Version)
  head.byte(2)
  head.byte(LayerTag.Name)
  head.delimited(name.getBytes(UTF_8))
  head.byte(LayerTag.Extent)
  head.varint(extent)

  def isEmpty: Boolean = features.length + measuredBytes == 0

  /** What `writeTo` would write. */
  def byteLength: Int = if (isEmpty) 0 else delimitedLength(bodyLength)

  def clear(): Unit = {
    keys.clear()
    values.clear()
    features.length = 0
    measuredBytes = 0
    tags.length = 0
    id.length = 0
  }

  /** The id as a varint. */
  def setId(source: Array[Byte], start: Int, end: Int): Unit = {
    id.byte(FeatureTag.Id)
    id.append(source, start, end)
  }

  /** By their numbers in `keys` and `values`. */
  def addAttribute(key: Int, value: Int): Unit = {
    tags.varint(key)
    tags.varint(value)
  }

  def endFeature(geometryType: Int, commands: Array[Byte], start: Int, end: Int): Unit = {
    features.byte(LayerTag.Feature)
    features.varint(featureLength(end - start))
    features.append(id)
    if (tags.length > 0) {
      features.byte(FeatureTag.Tags)
      features.delimited(tags)
    }
    features.byte(FeatureTag.Type)
    features.byte(geometryType)
    features.byte(FeatureTag.Geometry)
    features.delimited(commands, start, end)
    id.length = 0
    tags.length = 0
  }

  /** In place of `endFeature`, where only `byteLength` is wanted. The layer must be cleared before it is written. */
  def measureFeature(commandsLength: Int): Unit = {
    measuredBytes += delimitedLength(featureLength(commandsLength))
    id.length = 0
    tags.length = 0
  }

  /** Appends the layer to a tile. A layer with no features writes nothing. */
  def writeTo(tile: ByteWriter): Unit = if (!isEmpty) {
    tile.byte(Schema.TileLayer)
    tile.varint(bodyLength)
    tile.append(head)
    tile.append(keys.fields)
    tile.append(values.fields)
    tile.append(features)
  }

  private def featureLength(commandsLength: Int): Int =
    id.length + (if (tags.length > 0) delimitedLength(tags.length) else 0) + 2 + delimitedLength(commandsLength)

  private def bodyLength: Int =
    head.length + keys.fields.length + values.fields.length + features.length + measuredBytes

  private def delimitedLength(length: Int): Int = 1 + ByteWriter.varintLength(length) + length
}

object LayerBuilder {

  /** For a name that a user gave. */
  def named(name: String, extent: Long): LayerBuilder =
    if (name.isEmpty) throw new InputError("a layer's name cannot be empty.") else new LayerBuilder(name, extent)

  def tileOf(layers: Iterable[LayerBuilder]): Array[Byte] = {
    val tile = new ByteWriter(layers.iterator.map(_.byteLength).sum)
    layers.foreach(_.writeTo(tile))
    tile.toArray
  }
}
