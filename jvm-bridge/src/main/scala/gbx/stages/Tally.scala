package gbx.stages

import scala.collection.mutable

import gbx.mvt.LayerSurvey
import gbx.mvt.assemble.Losses
import gbx.pmtiles.Bounds

/** What tasks tell the commit besides their tiles, in JSON. Notes travel as rows, so a retried task counts once. */
private object Note {

  /** The tile id of a row that holds one. */
  final val Tile = -1L

  def apply(fields: (String, ujson.Value)*): Array[Byte] = ujson.writeToByteArray(ujson.Obj.from(fields))
}

/** The sum of all the notes. */
private final class Tally {
  val survey = new LayerSurvey
  val losses = new Losses
  var bounds = Option.empty[Bounds]
  var parts = Vector.empty[String]

  /** By layer: its features, and its rows without geometry. */
  private val counts = mutable.Map.empty[Int, (Double, Double)].withDefaultValue((0.0, 0.0))

  def add(bytes: Array[Byte]): Unit = {
    val note = ujson.read(bytes).obj
    parts ++= note.get("part").map(_.str)
    note.get("losses").foreach(losses.addAll)
    note.get("vectorLayers").foreach(survey.addLayers)
    for (count <- note.get("counts")) {
      val layer = count("layer").num.toInt
      val (features, withoutGeometry) = counts(layer)
      counts(layer) = (features + count("features").num, withoutGeometry + count("withoutGeometry").num)
    }
    for (sides <- note.get("bounds").flatMap(_.arrOpt)) {
      val added = Bounds(sides(0).num, sides(1).num, sides(2).num, sides(3).num)
      val Bounds(west, south, east, north) = bounds.getOrElse(added)
      bounds = Some(Bounds(west.min(added.west), south.min(added.south), east.max(added.east), north.max(added.north)))
    }
  }

  def layers: ujson.Value = ujson.Arr.from((0 to counts.keys.maxOption.getOrElse(-1)).map(counts).map {
    case (features, withoutGeometry) => ujson.Obj("features" -> features, "withoutGeometry" -> withoutGeometry)
  })
}
