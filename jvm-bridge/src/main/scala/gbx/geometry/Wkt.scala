package gbx.geometry

import java.lang.Double.{isFinite, isNaN}
import java.util.Locale

import gbx.geometry.GeometryType._
import gbx.geometry.Refusals._
import gbx.geometry.WktTokens.position

object Wkt {

  /** Each word that names a type, and the length of the Z, M or ZM that is joined to it. */
  private val TypeWords: Map[String, (GeometryType, Int)] = {
    val names = All.map(kind => kind.name.toUpperCase(Locale.ROOT) -> kind) :+ ("LINEARRING" -> LineString)
    names.flatMap { case (name, kind) => Seq("", "Z", "M", "ZM").map(tag => (name + tag, (kind, tag.length))) }.toMap
  }

  private val Srid = "-?[0-9]{1,9}".r

  /** Reads WKT or EWKT, skipping Z and M. Errors count characters from 1. */
  def read(text: String, into: Parts): Unit = new Reader(new WktTokens(text), into).read()

  private final class Reader(tokens: WktTokens, into: Parts) {

    /** Numbers in each vertex of the geometry being read; 0 until its tag or first vertex says. */
    private var dimensions = 0

    def read(): Unit = {
      into.clear()
      if (tokens.accept("SRID")) srid()
      geometry(0)
      if (!tokens.atEnd) throw tokens.unexpected("the end of the text")
    }

    private def srid(): Unit = {
      tokens.expect("=")
      if (!Srid.matches(tokens.next)) throw tokens.unexpected("an SRID")
      into.srid = math.max(tokens.next.toInt, 0)
      tokens.advance()
      tokens.expect(";")
    }

    private def geometry(depth: Int): Unit = {
      val start = tokens.start
      header() match {
        case Point => point()
        case LineString => line()
        case Polygon => polygon()
        case MultiPoint => list(if (tokens.sees("(") || tokens.sees("EMPTY")) point() else barePoint())
        case MultiLineString => list(line())
        case MultiPolygon => list(polygon())
        case Collection if depth == MaxNesting => throw nestedTooDeeply("WKT", position(start))
        case Collection => list(geometry(depth + 1))
        case Unsupported(name) => throw unsupportedType("WKT", position(start), name)
      }
    }

    /** Reads the type's name and its Z, M or ZM, which may be joined to the name. */
    private def header(): GeometryType = TypeWords.get(tokens.next.toUpperCase(Locale.ROOT)) match {
      case None => throw tokens.unexpected("a geometry type such as POINT")
      case Some((kind, tagLength)) =>
        tokens.advance()
        dimensions =
          if (tagLength > 0) 2 + tagLength
          else if (tokens.accept("ZM")) 4
          else if (tokens.accept("Z") || tokens.accept("M")) 3
          else 0
        kind
    }

    private def point(): Unit = if (opens()) {
      barePoint()
      tokens.expect(")")
    }

    private def barePoint(): Unit = {
      vertex(mayBeEmpty = true)
      into.endPart(Parts.Point)
    }

    private def line(): Unit = {
      vertices()
      into.endPart(Parts.Line)
    }

    private def polygon(): Unit = {
      val firstPart = into.count
      var ring = 0
      list {
        vertices()
        EndRing(into, ring, firstPart)
        ring += 1
      }
    }

    private def vertices(): Unit = list(vertex(mayBeEmpty = false))

    private def vertex(mayBeEmpty: Boolean): Unit = {
      val start = tokens.start
      val x = tokens.number()
      val y = tokens.number()
      var seen = 2
      while (if (dimensions == 0) seen < 4 && tokens.atWord else seen < dimensions) {
        tokens.number()
        seen += 1
      }
      dimensions = seen
      if (isFinite(x) && isFinite(y)) into.addVertex(x, y)
      else if (!(mayBeEmpty && isNaN(x) && isNaN(y))) throw notFinite("WKT", position(start))
    }

    private def list(member: => Unit): Unit = {
      var more = opens()
      while (more) {
        member
        more = continues()
      }
    }

    /** Reads the start of a list, and says whether it has members. */
    private def opens(): Boolean =
      if (tokens.accept("(")) true
      else if (tokens.accept("EMPTY")) false
      else throw tokens.unexpected("\"(\" or EMPTY")

    /** Reads what follows a member of a list, and says whether another comes. */
    private def continues(): Boolean =
      if (tokens.accept(",")) true
      else if (tokens.accept(")")) false
      else throw tokens.unexpected("\",\" or \")\"")
  }
}
