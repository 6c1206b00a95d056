package gbx.geometry

import java.lang.Double.{isFinite, isNaN}
import java.nio.{ByteBuffer, ByteOrder}

import gbx.InputError
import gbx.bytes.Grow
import gbx.geometry.GeometryType._
import gbx.geometry.Refusals._

object Wkb {
  private final val EwkbZ = 1 << 31
  private final val EwkbM = 1 << 30
  private final val EwkbSrid = 1 << 29

  /** Byte order, type and a count of zero. */
  private final val SmallestGeometry = 9

  /** Reads WKB or EWKB, skipping Z and M. Errors count bytes from 0 at `start`. */
  def read(bytes: Array[Byte], start: Int, end: Int, into: Parts): Unit =
    new Reader(ByteBuffer.wrap(bytes), start, end, into).read()

  private final class Reader(view: ByteBuffer, start: Int, end: Int, into: Parts) {
    private var at = start

    /** Of the geometry being read, as is the view's byte order. A collection needs neither once a member has begun. */
    private var vertexSize = 16

    def read(): Unit = {
      into.clear()
      geometry(Collection, 0)
      if (at < end) {
        throw new InputError(
          s"WKB goes on after its geometry, from ${position(at)} of ${end - start}. Pass one geometry only."
        )
      }
    }

    private def geometry(parent: GeometryType, depth: Int): Unit = {
      val first = at
      val kind = header(depth)
      parent match {
        case multi: Multi if kind ne multi.member =>
          throw damaged(s"has a ${kind.name} in place of a ${multi.member.name}", first)
        case _ =>
      }
      kind match {
        case Point => point()
        case LineString => line()
        case Polygon => polygon()
        case Collection if depth == MaxNesting => throw nestedTooDeeply("WKB", position(first))
        case _ => members(kind, depth)
      }
    }

    /** Reads the byte order, the type with its dimensions, and any SRID. */
    private def header(depth: Int): GeometryType = {
      val first = at
      need(1)
      val order = view.get(at) & 0xff
      if (order > 1) throw damaged(s"has $order in place of a byte order of 0 or 1", first)
      view.order(if (order == 1) ByteOrder.LITTLE_ENDIAN else ByteOrder.BIG_ENDIAN)
      at += 1

      val word = int32()
      val code = word & (EwkbSrid - 1)
      val plainCode = code % 1000
      val isoDimensions = code / 1000
      if (plainCode == 0 || plainCode > All.length || isoDimensions > 3) {
        throw damaged(s"has the unknown geometry type $code", first)
      }
      val hasZ = (word & EwkbZ) != 0 || (isoDimensions & 1) != 0
      val hasM = (word & EwkbM) != 0 || (isoDimensions & 2) != 0
      vertexSize = 16 + (if (hasZ) 8 else 0) + (if (hasM) 8 else 0)

      All(plainCode - 1) match {
        case Unsupported(name) => throw unsupportedType("WKB", position(first), name)
        case kind =>
          val srid = if ((word & EwkbSrid) != 0) int32() else 0
          if (depth == 0) into.srid = math.max(srid, 0)
          kind
      }
    }

    private def members(parent: GeometryType, depth: Int): Unit = {
      var left = count(SmallestGeometry, "members")
      while (left > 0) {
        geometry(parent, depth + 1)
        left -= 1
      }
    }

    private def point(): Unit = {
      need(vertexSize)
      val x = view.getDouble(at)
      val y = view.getDouble(at + 8)
      if (isFinite(x) && isFinite(y)) {
        into.addVertex(x, y)
        into.endPart(Parts.Point)
      } else if (!(isNaN(x) && isNaN(y))) throw notFinite("WKB", position(at))
      at += vertexSize
    }

    private def line(): Unit = {
      vertices()
      into.endPart(Parts.Line)
    }

    private def polygon(): Unit = {
      val firstPart = into.count
      val rings = count(4, "rings")
      var ring = 0
      while (ring < rings) {
        vertices()
        EndRing(into, ring, firstPart)
        ring += 1
      }
    }

    private def vertices(): Unit = {
      val total = into.vertexCount + count(vertexSize, "vertices")
      into.xy = Grow(into.xy, 2 * total)
      val xy = into.xy
      var i = into.vertexCount
      while (i < total) {
        val x = view.getDouble(at)
        val y = view.getDouble(at + 8)
        if (!(isFinite(x) && isFinite(y))) throw notFinite("WKB", position(at))
        xy(2 * i) = x
        xy(2 * i + 1) = y
        at += vertexSize
        i += 1
      }
      into.vertexCount = total
    }

    /** Reads a count of things that take at least `size` bytes each, and checks that so many bytes follow. */
    private def count(size: Int, things: String): Int = {
      val claimed = Integer.toUnsignedLong(int32())
      if (claimed * size > end - at) {
        throw new InputError(
          s"WKB counts $claimed $things at ${position(at - 4)}, but ends at ${position(end)}. " +
            "Check that the value is whole."
        )
      }
      claimed.toInt
    }

    private def int32(): Int = {
      need(4)
      at += 4
      view.getInt(at - 4)
    }

    private def need(size: Int): Unit = if (size > end - at) {
      throw new InputError(s"WKB ends at ${position(end)}, before its geometry does. Check that the value is whole.")
    }

    private def damaged(fault: String, index: Int): InputError =
      new InputError(s"WKB $fault at ${position(index)}. Check that the value is WKB or EWKB.")

    private def position(index: Int): String = s"byte ${index - start}"
  }
}
