package gbx.vector.geojson

import java.nio.charset.StandardCharsets.UTF_8

import scala.annotation.tailrec
import scala.collection.mutable

import gbx.bytes.ByteWriter
import gbx.text.JavaScript
import gbx.vector.Limits
import gbx.vector.geojson.Keywords.{GeometryNames, Members, Types}

/** A property, with its value in the last feature that had it. `index` counts the properties met before it. */
private final class Property(val name: String, val index: Int, json: JsonCursor) extends JsonValue(json) {
  val quotedName: Array[Byte] = JavaScript.quoted(name).getBytes(UTF_8)

  /** Which feature that was. */
  var turn = 0L

  /** Features mostly list the same properties in the same order, so this is tried first for the next name. */
  var next = Option.empty[Property]
}

/** Reads one feature after another, writing its geometry to `wkb`. What it says of one holds until the next is read. */
private final class FeatureParser(json: JsonCursor, wkb: Option[ByteWriter]) {
  val declared = new DeclaredCrs(json)

  /** The feature's own id. */
  val id = new JsonValue(json)
  var geometryBytes = 0

  /** The feature's properties are the first `presentCount` of these. */
  val present = mutable.ArrayBuffer.empty[Property]
  var presentCount = 0

  private val properties = mutable.HashMap.empty[String, Property]
  private val beforeFirst = new Property("", -1, json)
  private val geometry = new GeometryParser(json, declared, wkb)
  private var turn = 0L
  private var sawGeometry, sawProperties = false

  def property(name: String): Property = properties.getOrElseUpdate(name, new Property(name, properties.size, json))

  def has(property: Property): Boolean = property.turn == turn

  /** Reads a feature, or a bare geometry as a feature. Gives false for a collection, with the cursor at its list of
    * features.
    */
  def read(): Boolean = {
    val start = json.at
    clear()
    readMembers(start, "", json.enter('{', "\"{\" to start a feature"))
  }

  @tailrec private def readMembers(start: Int, objectType: String, hasMore: Boolean): Boolean =
    if (!hasMore) {
      checkIsFeature(start, objectType)
      true
    } else
      Members.readName(json) match {
        case "type" =>
          Types.read(json, "a type in quotes") match {
            case name @ ("Feature" | "FeatureCollection") => readMembers(start, name, json.more('}'))
            case name =>
              if (!GeometryNames.contains(name)) throw Keywords.unknownType(start, name)
              json.at = start
              clear()
              readGeometry()
              true
          }
        case "features" if objectType != "Feature" => false
        case name =>
          readMember(name, isOfCollection = objectType == "FeatureCollection")
          readMembers(start, objectType, json.more('}'))
      }

  private def readMember(name: String, isOfCollection: Boolean): Unit = name match {
    case "crs" => declared.read()
    case "properties" if !isOfCollection => readProperties()
    case "geometry" if !isOfCollection =>
      if (sawGeometry) throw Keywords.repeated(json.at, name)
      readGeometry()
    case "id" if !isOfCollection => id.read()
    case _ => json.skipValue(): Unit
  }

  private def checkIsFeature(start: Int, objectType: String): Unit =
    if (objectType == "FeatureCollection")
      throw Fault(start, """this collection has no "features". Correct the file.""")
    else if (objectType != "Feature" && !(sawGeometry && sawProperties))
      throw Fault(start, """this object has no "type", so it is not GeoJSON. Convert the file to GeoJSON.""")

  private def clear(): Unit = {
    turn += 1
    id.clear()
    geometry.clear()
    presentCount = 0
    geometryBytes = 0
    sawGeometry = false
    sawProperties = false
  }

  private def readGeometry(): Unit = {
    val start = json.at
    sawGeometry = true
    geometry.read()
    geometryBytes = json.at - start
  }

  private def readProperties(): Unit = {
    sawProperties = true
    if (json.peek() == '[') {
      // PHP writes an empty object as an empty list.
      if (json.enter('[', "a list")) throw json.expected("properties in an object, not in a list")
    } else if (!json.takeNull() && json.enter('{', "an object of properties or null")) readPropertiesAfter(beforeFirst)
  }

  /** Of two properties with one name the last counts, as in JavaScript. */
  @tailrec private def readPropertiesAfter(previous: Property): Unit = {
    json.peek()
    val current = previous.next match {
      case Some(expected) if json.take(expected.quotedName) => expected
      case _ =>
        val named = readName()
        previous.next = Some(named)
        named
    }
    json.colon()
    current.read()
    if (!has(current)) {
      if (presentCount < present.length) present(presentCount) = current else present += current
      presentCount += 1
      current.turn = turn
    }
    if (json.more('}')) readPropertiesAfter(current)
  }

  private def readName(): Property = {
    val start = json.at
    val named = property(json.readString("a name in quotes"))
    if (properties.size > Limits.Columns)
      throw Fault(
        start,
        s"there are more than ${Limits.Columns} property names, which is the limit. Nest some of them."
      )
    named
  }
}
