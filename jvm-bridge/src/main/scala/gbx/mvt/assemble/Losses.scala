package gbx.mvt.assemble

import scala.collection.mutable

/** What was left out of the tiles, summed by zoom. */
final class Losses {
  private val Names = Seq("thinnedTiles", "droppedFeatures", "mergedFeatures")
  private val byZoom = mutable.TreeMap.empty[Int, Seq[Long]]

  def add(zoom: Int, thinnedTiles: Long, droppedFeatures: Long, mergedFeatures: Long): Unit =
    add(zoom, Seq(thinnedTiles, droppedFeatures, mergedFeatures))

  /** Takes what `toJson` gave elsewhere. */
  def addAll(json: ujson.Value): Unit = for (loss <- json.arr)
    add(loss("zoom").num.toInt, Names.map(loss(_).num.toLong))

  def toJson: ujson.Value = ujson.Arr.from(byZoom.toSeq.map { case (zoom, counts) =>
    ujson.Obj.from(("zoom" +: Names).zip((zoom.toLong +: counts).map(count => ujson.Num(count.toDouble))))
  })

  private def add(zoom: Int, counts: Seq[Long]): Unit =
    byZoom(zoom) = byZoom.get(zoom).fold(counts)(_.lazyZip(counts).map(_ + _))
}
