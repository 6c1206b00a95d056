package gbx.mvt.assemble

/** One frame of an archive. `source` is what errors call it. Frames of one name share a layer. */
final case class LayerInput(name: String, source: String, attributes: Vector[String])

/** `maxTileBytes` is absent where nothing may be dropped. */
final case class Tiling(
    layers: Vector[LayerInput],
    minZoom: Int,
    maxZoom: Int,
    buffer: Int,
    simplify: Double,
    maxTileBytes: Option[Int]
) {

  /** The first zoom that is not thinned. */
  val thinnedBelow: Int = if (maxTileBytes.isDefined) maxZoom else 0

  /** The size to which a zoom's tiles are thinned. */
  def budgetAt(zoom: Int): Long = maxTileBytes.filter(_ => zoom < thinnedBelow).fold(Tiling.NoBudget)(_.toLong)
}

object Tiling {

  /** More than any tile can take. */
  final val NoBudget = 1L << 60
}
