package gbx.mvt

import scala.collection.mutable

import gbx.InputError

object TileMerger {

  /** Joins uncompressed vector tiles into one, with a layer for each name. Geometry, ids and extents stay as they are.
    */
  def merge(tiles: Iterator[Array[Byte]]): Array[Byte] = {
    val builders = mutable.LinkedHashMap.empty[String, LayerBuilder]
    for (tile <- tiles; layer <- asVectorTile(EncodedLayer.allOf(tile))) {
      val builder = builders.getOrElseUpdate(layer.name, new LayerBuilder(layer.name, layer.extent))
      if (builder.extent != layer.extent) {
        val extents = s"${builder.extent} and ${layer.extent}"
        throw new InputError(
          s"""layer "${layer.name}" comes with the extents $extents, which cannot be merged. Use one."""
        )
      }
      asVectorTile(copyFeatures(tile, layer, builder))
    }
    LayerBuilder.tileOf(builders.values)
  }

  private def asVectorTile[A](read: => A): A =
    InputError.within("it comes more than once, and one copy is not a vector tile")(read)

  private def copyFeatures(tile: Array[Byte], layer: EncodedLayer, builder: LayerBuilder): Unit = {
    val keyAt = renumbering(tile, layer.keys, builder.keys)
    val valueAt = renumbering(tile, layer.values, builder.values)
    for (feature <- layer.features) {
      for (id <- feature.id) builder.setId(tile, id.start, id.end)
      feature.tags.foreach { case (key, value) => builder.addAttribute(keyAt(key), valueAt(value)) }
      builder.endFeature(feature.geometryType, tile, feature.commands.start, feature.commands.end)
    }
  }

  /** Each is looked up once, or a long one that many features share would take time out of proportion to the tile. */
  private def renumbering(tile: Array[Byte], spans: Vector[Span], table: ByteTable): Int => Int = {
    val numbers = Array.fill(spans.length)(-1)
    index => {
      if (numbers(index) < 0) numbers(index) = table.intern(tile, spans(index).start, spans(index).end)
      numbers(index)
    }
  }
}
