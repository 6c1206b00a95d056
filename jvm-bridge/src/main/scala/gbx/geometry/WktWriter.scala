package gbx.geometry

import java.nio.charset.StandardCharsets.US_ASCII
import java.nio.{ByteBuffer, ByteOrder}

import gbx.bytes.ByteWriter
import gbx.text.ExactDecimal

object WktWriter {

  /** Writes as WKT the geometry at the start of `wkb`, which must be sound little-endian ISO WKB. Each number has the
    * fewest digits that read back as the same double.
    */
  def write(wkb: Array[Byte], out: ByteWriter): Unit =
    new WktWriter(ByteBuffer.wrap(wkb).order(ByteOrder.LITTLE_ENDIAN), out).geometry(named = true)

  private def ascii(texts: String*) = texts.map(_.getBytes(US_ASCII)).toVector

  private val Names =
    ascii("POINT", "LINESTRING", "POLYGON", "MULTIPOINT", "MULTILINESTRING", "MULTIPOLYGON", "GEOMETRYCOLLECTION")
  private val DimensionTags = ascii(" ", " Z ", " M ", " ZM ")
  private val Ordinates = Vector(2, 3, 3, 4)
  private val Empty = "EMPTY".getBytes(US_ASCII)
}

private final class WktWriter(wkb: ByteBuffer, out: ByteWriter) {
  import WktWriter._

  def geometry(named: Boolean): Unit = {
    skip(1)
    val code = wkb.getInt()
    val ordinates = Ordinates(code / 1000)
    if (named) {
      out.append(Names(code % 1000 - 1))
      out.append(DimensionTags(code / 1000))
    }
    code % 1000 match {
      case 1 => point(ordinates)
      case 2 => list(vertex(ordinates))
      case 3 => list(list(vertex(ordinates)))
      case multiple => list(geometry(named = multiple == 7))
    }
  }

  private def point(ordinates: Int): Unit =
    if (wkb.getDouble(wkb.position()).isNaN && wkb.getDouble(wkb.position() + 8).isNaN) {
      out.append(Empty)
      skip(8 * ordinates)
    } else {
      out.byte('(')
      vertex(ordinates)
      out.byte(')')
    }

  private def list(item: => Unit): Unit = wkb.getInt() match {
    case 0 => out.append(Empty)
    case count =>
      out.byte('(')
      item
      for (_ <- 1 until count) {
        out.byte(',')
        out.byte(' ')
        item
      }
      out.byte(')')
  }

  private def vertex(ordinates: Int): Unit = for (i <- 0 until ordinates) {
    if (i > 0) out.byte(' ')
    ExactDecimal.write(wkb.getDouble(), out)
  }

  private def skip(bytes: Int): Unit = wkb.position(wkb.position() + bytes): Unit
}
