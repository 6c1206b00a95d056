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

  /** The size to which a zoom's tiles are thinned, if they are. */
  def budgetAt(zoom: Int): Option[Int] = if (zoom < maxZoom) maxTileBytes else None
}
