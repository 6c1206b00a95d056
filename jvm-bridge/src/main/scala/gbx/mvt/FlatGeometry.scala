package gbx.mvt

object FlatGeometry {

  /** Of a ring whose vertices are `stride` numbers apart. Positive is clockwise where y points down. */
  def signedArea(vertices: Array[Double], stride: Int, start: Int, end: Int): Double = {
    val x0 = vertices(stride * start)
    val y0 = vertices(stride * start + 1)
    var sum = 0.0
    var at = stride * (start + 1)
    while (at < stride * (end - 1)) {
      sum += (vertices(at) - x0) * (vertices(at + stride + 1) - y0) - (vertices(at + stride) - x0) * (vertices(
        at + 1
      ) - y0)
      at += stride
    }
    sum / 2
  }
}
