package gbx.geometry

object EndRing {

  /** Makes ring number `index` of a polygon from the vertices added since the last part, less those that close it.
    * `firstPart` is the number of parts before the polygon. Holes are forgotten where the shell was empty.
    */
  def apply(parts: Parts, index: Int, firstPart: Int): Unit = {
    val first = parts.offsets(parts.count)
    if (index > 0 && parts.count == firstPart) parts.vertexCount = first
    else {
      val xy = parts.xy
      var last = parts.vertexCount - 1
      while (last > first && xy(2 * last) == xy(2 * first) && xy(2 * last + 1) == xy(2 * first + 1)) last -= 1
      parts.vertexCount = last + 1
      parts.endPart(if (index == 0) Parts.Shell else Parts.Hole)
    }
  }
}
