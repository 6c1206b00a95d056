package gbx.vector.geojson

import java.nio.charset.StandardCharsets.UTF_8

import gbx.text.Spelling.lower

/** The few strings that mean something at some place, told apart without decoding them. */
private final class Keywords(keywords: Seq[String], ignoreCase: Boolean = false) {
  private val words = keywords.toArray
  private val quoted = words.map(word => s""""$word"""".getBytes(UTF_8))

  /** Reads a string, and gives the keyword that it is, or else its text. */
  def read(json: JsonCursor, what: String): String = {
    json.peek()
    var i = 0
    while (i < quoted.length && !json.take(quoted(i))) i += 1
    if (i < quoted.length) words(i)
    else {
      val text = json.readString(what)
      if (ignoreCase) words.find(lower(_) == lower(text)).getOrElse(text) else text
    }
  }

  /** Reads the name of a member, and its colon. */
  def readName(json: JsonCursor): String = {
    val name = read(json, "a name in quotes")
    json.colon()
    name
  }
}

private object Keywords {

  /** In the order of their WKB codes, from 1. */
  val GeometryNames: Vector[String] =
    Vector("Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon", "GeometryCollection")

  val GeometryTypes = new Keywords(GeometryNames, ignoreCase = true)
  val GeometryMembers = new Keywords(Seq("type", "coordinates", "geometries", "crs"))
  val Types = new Keywords(Seq("Feature", "FeatureCollection") ++ GeometryNames, ignoreCase = true)
  val Members = new Keywords(Seq("type", "properties", "geometry", "id", "features", "crs"))

  def unknownType(at: Int, name: String): Fault =
    Fault(at, s""""${name.take(40)}" is not a type that GeoJSON has here. Convert the file to GeoJSON.""")

  def repeated(at: Int, member: String): Fault = Fault(at, s"""this object has "$member" twice. Correct the file.""")
}
