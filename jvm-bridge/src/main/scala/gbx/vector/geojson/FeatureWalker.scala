package gbx.vector.geojson

import java.nio.charset.StandardCharsets.UTF_8
import java.util.Arrays

import scala.annotation.tailrec

import gbx.InputError
import gbx.bytes.ByteWriter
import gbx.vector.Limits
import gbx.vector.files.ByteReader
import gbx.vector.geojson.JsonCursor.{Padding, RecordSeparator}
import gbx.vector.geojson.Keywords.{Members, Types}

/** What a place between features lies in. */
sealed trait Context extends Product with Serializable

object Context {
  case object Top extends Context
  case object Collection extends Context

  /** A list with no object around it. */
  case object BareList extends Context
}

/** Goes through the features of any layout from `start` to `end`, holding a window of the file. A step that runs out of
  * window is undone, and taken again in a window that starts where it did.
  */
private final class FeatureWalker(
    reader: ByteReader,
    start: Long,
    end: Long,
    startContext: Context,
    multi: Option[Boolean],
    wkb: Option[ByteWriter]
) {
  import FeatureWalker._

  private val json = new JsonCursor
  val feature = new FeatureParser(json, wkb)

  /** Where to start another walker so that the current feature is its first. */
  var featureStart = 0L
  var featureContext: Context = startContext

  /** Whether a value has begun outside any other. */
  var sawTopValue = false

  /** The place of the window in the file, and of the next step in the window. */
  private var base = start
  private var resume = 0
  private var length = 0
  private var isLastWindow = false
  private var context = startContext

  /** Whether the list at hand has just ended. */
  private var isClosing = false

  moveWindow()

  def position: Long = base + resume

  /** Reads the next feature, and says whether there was one. */
  @tailrec def next(): Boolean = {
    val outcome =
      try step()
      catch { case fault: Fault => outOfWindow(fault) }
    outcome match {
      case Found => true
      case Passed => next()
      case WindowUsed if isLastWindow => false
      case WindowUsed =>
        moveWindow()
        next()
    }
  }

  private def step(): Outcome = {
    json.at = resume
    featureStart = position
    featureContext = context
    val outcome =
      if (isClosing) closeList()
      else if (context ne Context.Top) listItem()
      else if (findTopValue()) topValue()
      else WindowUsed
    resume = json.at
    outcome
  }

  private def moveWindow(): Unit = {
    val unfinished = length - resume
    if (unfinished > Limits.FeatureBytes)
      throw located(resume, s"this feature is larger than the limit of ${Limits.FeatureMb} MB. Divide or simplify it.")
    base += resume
    val size = (4L * unfinished).max(WindowBytes).min(Limits.FeatureBytes + Padding).min(end - base).toInt
    val window = if (json.bytes.length < size + Padding) new Array[Byte](size + Padding) else json.bytes
    System.arraycopy(json.bytes, resume, window, 0, unfinished)
    json.bytes = window
    length = unfinished + reader.readInto(window, unfinished, base + unfinished, size - unfinished)
    Arrays.fill(window, length, length + Padding, 0: Byte)
    isLastWindow = length < size || base + size == end
    resume = 0
  }

  private def findTopValue(): Boolean = {
    while (json.peek() != '{' && (json.take(Separator) || json.take(ByteOrderMark))) {}
    resume = json.at
    json.at < length
  }

  private def topValue(): Outcome = {
    val start = json.at
    if (sawTopValue && multi.contains(false))
      throw Fault(start, "a second value starts here, but multi is false. Leave that option out.")
    val isList = json.peek() == '['
    val isFeature = !isList && feature.read()
    if (!isFeature) {
      if (multi.contains(true))
        throw Fault(start, "a collection starts here, but multi is true. Leave that option out.")
      val isEmpty = !json.enter('[', "a list of features")
      // Whether the list is empty cannot be told at the end of the window.
      if (!isEmpty && json.at == length) throw json.expected("a feature")
      isClosing = isEmpty
      context = if (isList) Context.BareList else Context.Collection
    }
    sawTopValue = true
    if (isFeature) Found else Passed
  }

  private def listItem(): Outcome = {
    json.peek()
    val start = json.at
    if (!feature.read()) throw Fault(start, "a collection stands where a feature should. Flatten it.")
    isClosing = !json.more(']')
    Found
  }

  /** Reads the members that follow the features of a collection. */
  private def closeList(): Outcome = {
    while (context == Context.Collection && json.more('}')) Members.readName(json) match {
      case "features" => throw Keywords.repeated(json.at, "features")
      case "crs" => feature.declared.read()
      case "type" =>
        val start = json.at
        val name = Types.read(json, "a type in quotes")
        if (name != "FeatureCollection") throw Keywords.unknownType(start, name)
      case _ => json.skipValue()
    }
    isClosing = false
    context = Context.Top
    Passed
  }

  /** Throws unless the fault may be for want of more bytes. No token that can fail so is longer than the padding. */
  private def outOfWindow(fault: Fault): Outcome =
    if (!isLastWindow && fault.at > length - Padding) WindowUsed
    else if (fault.at < length) throw located(fault.at, fault.cause)
    else throw located(length, "the text is cut short here. Copy or download the file again.")

  /** Counts lines and characters from the start of the file, which is worth doing only once something is wrong. */
  private def located(at: Int, cause: String): InputError = {
    var line, column = 1L
    for (from <- 0L until base + at by WindowBytes) {
      val bytes = reader.read(from, (base + at - from).min(WindowBytes).toInt)
      val first = if (from == 0 && bytes.startsWith(ByteOrderMark)) ByteOrderMark.length else 0
      for (i <- first until bytes.length) {
        if (bytes(i) == '\n') {
          line += 1
          column = 1
        } else if ((bytes(i) & 0xc0) != 0x80) column += 1
      }
    }
    new InputError(s"${reader.source.name}: line $line, column $column: $cause")
  }
}

private object FeatureWalker {
  private final val WindowBytes = 1024 * 1024L
  private val Separator = Array[Byte](RecordSeparator)
  private val ByteOrderMark = "\ufeff".getBytes(UTF_8)

  private sealed trait Outcome
  private case object Found extends Outcome

  /** Something that is not a feature, such as the start of a collection. */
  private case object Passed extends Outcome
  private case object WindowUsed extends Outcome
}
