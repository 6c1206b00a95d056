package gbx.mvt

import gbx.bytes.ByteWriter

object Commands {
  private final val MoveTo = 1
  private final val LineTo = 2
  private final val ClosePath = 7

  def writePoint(x: Int, y: Int, out: ByteWriter): Unit = {
    out.varint(command(MoveTo, 1))
    out.varint(zigzag(x))
    out.varint(zigzag(y))
  }

  /** Writes paths as a feature's drawing commands. Points are one path, however many there are. */
  def write(geometryType: Int, paths: Paths, out: ByteWriter): Unit = {
    val xy = paths.xy
    val isPoint = geometryType == GeometryType.Point
    var x = 0
    var y = 0
    var path = 0
    while (path < paths.count) {
      val start = paths.offsets(path)
      val count = paths.offsets(path + 1) - start
      out.varint(command(MoveTo, if (isPoint) count else 1))
      var i = 0
      while (i < count) {
        if (i == 1 && !isPoint) out.varint(command(LineTo, count - 1))
        val at = 2 * (start + i)
        out.varint(zigzag(xy(at) - x))
        out.varint(zigzag(xy(at + 1) - y))
        x = xy(at)
        y = xy(at + 1)
        i += 1
      }
      if (geometryType == GeometryType.Polygon) out.varint(command(ClosePath, 1))
      path += 1
    }
  }

  private def command(id: Int, count: Int): Long = count * 8L + id

  private def zigzag(delta: Int): Long = Integer.toUnsignedLong((delta << 1) ^ (delta >> 31))
}
