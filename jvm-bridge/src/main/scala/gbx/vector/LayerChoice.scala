package gbx.vector

import gbx.InputError
import gbx.text.Spelling.lower

private[vector] object LayerChoice {

  /** Which of a file's layers the options ask for. */
  def apply(path: String, layers: Seq[String], options: VectorOptions): Int = options.namedLayer match {
    case Some(name) =>
      val layer = layers.find(_ == name).orElse(layers.find(lower(_) == lower(name)))
      layers.indexOf(layer.getOrElse(throw missing(path, s"""named "$name"""", layers)))
    case None =>
      val number = options.layerNumber.getOrElse(0)
      if (layers.indices.contains(number)) number else throw missing(path, s"number $number, counting from 0", layers)
  }

  def missing(path: String, which: String, layers: Seq[String]): InputError =
    new InputError(s"$path: has no layer $which. Its layers are: ${layers.distinct.mkString(", ")}.")
}
