package gbx.output

import gbx.stores.Location

/** `from` is relative to the scratch and `to` to the output's folder. A folder replaces another only if `owns` matches
  * every file in that one.
  */
final case class Move(from: String, to: String, owns: Option[String] = None)

/** The catalogue's, which says what each part means. `earlier` is a pattern and a depth. */
final case class Publication(
    target: String,
    folder: String,
    mode: String,
    moves: Seq[Move],
    stamp: Long,
    earlier: Option[(String, Int)] = None,
    remove: Seq[String] = Nil,
    version: Option[String] = None
)

object Publication {
  def from(settings: ujson.Value): Publication = Publication(
    Location.plain(settings("target").str),
    Location.plain(settings("folder").str),
    settings("mode").str,
    settings("moves").arr.toVector.map(it => Move(it("from").str, it("to").str, it.obj.get("owns").map(_.str))),
    settings("stamp").num.toLong,
    settings.obj.get("earlier").map(it => (it("pattern").str, it.obj.get("depth").fold(1)(_.num.toInt))),
    settings.obj.get("remove").toSeq.flatMap(_.arr.map(_.str)),
    settings.obj.get("version").map(_.str)
  )

  /** For an output of one file, whose name in the scratch is `from`. */
  def ofFile(target: String, from: String, overwrite: Boolean): Publication = {
    val mode = if (overwrite) "overwrite" else "create"
    Publication(target, Store.parent(target), mode, Seq(Move(from, Store.name(target))), System.currentTimeMillis)
  }
}

/** A failure is an answer, because it has been undone, and Spark would retry a task that threw. */
sealed abstract class Outcome(val json: ujson.Value)

object Outcome {

  /** `isTidy` says whether the scratch has gone. */
  final case class Published(isTidy: Boolean) extends Outcome(ujson.Obj("kind" -> "published", "isTidy" -> isTidy))
  final case class Taken(path: String) extends Outcome(ujson.Obj("kind" -> "taken", "path" -> path))
  final case class Failed(message: String) extends Outcome(ujson.Obj("kind" -> "failed", "message" -> message))
}
