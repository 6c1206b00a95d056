package gbx.vector

/** Validated and defaulted by the caller. An empty text counts as none. */
final case class VectorOptions(
    asWKB: Boolean,
    layerName: Option[String],
    layerNumber: Option[Int],
    multi: Option[Boolean],
    encoding: Option[String]
) {
  private[vector] def namedLayer: Option[String] = layerName.filter(_.nonEmpty)
  private[vector] def namedEncoding: Option[String] = encoding.filter(_.nonEmpty)
}
