package gbx.mvt

import scala.collection.mutable

import gbx.InputError
import gbx.mvt.Schema.ValueTag

/** The layers and fields that some tiles hold. The order in which they are seen makes no difference. */
final class LayerSurvey {
  private val layers = mutable.TreeMap.empty[String, LayerSurvey.Seen]

  /** Bytes that are not a vector tile say nothing, and are not an error: an archive stores what it is given. */
  def addTile(tile: Array[Byte], zoom: Int): Unit =
    try {
      for (layer <- EncodedLayer.allOf(tile)) {
        val seen = layerNamed(layer.name, zoom, zoom)
        val kinds =
          layer.features.flatMap(_.tags).map { case (key, value) => key -> tile.lift(layer.values(value).start) }
        for ((key, tag) <- kinds.toSet) seen.addField(layer.text(layer.keys(key)), typeOf(tag))
      }
    } catch { case _: InputError => () }

  /** Takes what `toJson` gave elsewhere. */
  def addLayers(json: ujson.Value): Unit = for (layer <- json.arr) {
    val seen = layerNamed(layer("id").str, layer("minzoom").num.toInt, layer("maxzoom").num.toInt)
    for ((name, fieldType) <- layer("fields").obj) seen.addField(name, fieldType.str)
  }

  /** As TileJSON's `vector_layers`. */
  def toJson: ujson.Value = ujson.Arr.from(layers.toSeq.map { case (id, seen) =>
    val fields = ujson.Obj.from(seen.fields.view.mapValues(ujson.Str(_)))
    ujson.Obj("id" -> id, "minzoom" -> seen.minZoom, "maxzoom" -> seen.maxZoom, "fields" -> fields)
  })

  private def layerNamed(name: String, minZoom: Int, maxZoom: Int): LayerSurvey.Seen = {
    val seen = layers.getOrElseUpdate(name, new LayerSurvey.Seen(minZoom, maxZoom))
    seen.minZoom = seen.minZoom.min(minZoom)
    seen.maxZoom = seen.maxZoom.max(maxZoom)
    seen
  }

  private def typeOf(tag: Option[Byte]): String = tag.map(_.toInt) match {
    case Some(ValueTag.Text) => "String"
    case Some(ValueTag.Bool) => "Boolean"
    case _ => "Number"
  }
}

private object LayerSurvey {
  private final class Seen(var minZoom: Int, var maxZoom: Int) {
    val fields: mutable.Map[String, String] = mutable.TreeMap.empty

    def addField(name: String, fieldType: String): Unit =
      fields(name) = if (fields.get(name).forall(_ == fieldType)) fieldType else "Mixed"
  }
}
