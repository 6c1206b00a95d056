package gbx.vector.geojson

import java.nio.charset.StandardCharsets.UTF_8

import gbx.vector.schema.Crs

/** The `crs` member of GeoJSON from before RFC 7946. It may stand on any object, and all must agree. */
private final class DeclaredCrs(json: JsonCursor) {
  import DeclaredCrs._

  private val member = new JsonValue(json)
  private var found = Option.empty[Crs]

  /** PostGIS repeats the member on every geometry. */
  private var lastMember = Option.empty[Array[Byte]]

  def crs: Option[Crs] = found

  def read(): Unit = {
    json.peek()
    val start = json.at
    if (!lastMember.exists(json.take)) {
      member.read()
      if (member.length > MaxMemberBytes) throw Fault(start, "this crs member is too long to be one. Remove it.")
      if (!member.isNull) accept(new String(member.compact, UTF_8), start)
    }
  }

  // A member that the bytes at hand end in may be only the start of a number.
  private def accept(text: String, start: Int): Unit = if (json.peek() != 0) {
    val declared = Crs.fromName(nameIn(text))
    if (found.exists(_ != declared))
      throw Fault(start, "this crs differs from an earlier one. Put each CRS in a file of its own.")
    found = Some(declared)
    lastMember = Option.when(text.startsWith("{"))(json.bytes.slice(start, json.at))
  }
}

private object DeclaredCrs {
  private val MaxMemberBytes = 64 * 1024
  private val Name = """(?:^|"(?:name|urn|href)":)("(?:[^"\\]|\\.)++")""".r.unanchored
  private val Code = """(?:"code":"?|^(?=\d+\z))(\d+)""".r.unanchored

  private def nameIn(member: String): String = member match {
    case Name(quoted) => JsonCursor.unescaped(quoted)
    case Code(code) => s"EPSG:$code"
    case _ => member
  }
}
