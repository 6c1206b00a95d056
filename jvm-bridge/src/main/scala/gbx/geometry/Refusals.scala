package gbx.geometry

import gbx.InputError

/** The faults that WKB and WKT can both have. */
private[geometry] object Refusals {

  /** How many collections may stand one inside another. It keeps the readers' recursion off the end of the stack. */
  final val MaxNesting = 64

  def unsupportedType(format: String, position: String, name: String): InputError =
    new InputError(
      s"$format has a $name at $position, which is not supported. " +
        "Convert it to points, straight lines or polygons first."
    )

  def nestedTooDeeply(format: String, position: String): InputError =
    new InputError(s"$format nests collections more than $MaxNesting deep at $position. Flatten them.")

  def notFinite(format: String, position: String): InputError =
    new InputError(s"$format has a vertex at $position whose x or y is NaN or infinite. Correct or remove it.")
}
