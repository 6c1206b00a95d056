package gbx.stages

import scala.util.Using

import gbx.InputError
import gbx.output._
import gbx.pmtiles.{Declared, DescribedArchive, FileSink, Packer, Parts}
import org.apache.hadoop.conf.Configuration

/** Streams packed tiles, in order, into an archive in the scratch. The settings are the catalogue's `CommitSettings`.
  */
final class ArchiveCommit(settings: ujson.Value, hadoop: => Configuration) extends AutoCloseable {
  private val target = settings("target").str
  private val name = Disk.randomId()
  private val workspace = new Workspace(settings, hadoop)
  private val sink =
    try workspace.explaining(new FileSink(new ScratchFile(workspace.file(name))))
    catch { case error: Throwable => Using.resource(workspace)(_ => throw error) }
  private val archive = new DescribedArchive(sink, Declared.in(settings))
  private val tally = new Tally

  /** The notes, which name the parts, come before any tile. */
  private var parts = Option.empty[Parts.Reader]

  def add(tile: Long, data: Array[Byte]): Unit =
    if (tile == Note.Tile) tally.add(data)
    else
      workspace.explaining {
        if (parts.isEmpty) parts = Some(new Parts.Reader(tally.parts.zip(workspace.fetch(tally.parts)).toMap))
        Packer.unpack(parts.filter(_ => Parts.isReference(data)).fold(data)(_.read(data)))(archive.add)
      }

  /** Gives the catalogue's `CommitAnswer`. */
  def finish(): ujson.Value = workspace.explaining {
    for (message <- settings.obj.get("emptyError") if archive.isEmpty) throw new InputError(message.str)
    val skips = archive.isEmpty && settings.obj.get("skipEmpty").exists(_.bool)
    if (skips && !workspace.store.has(target)) ujson.Null
    else {
      val answer = ujson.Obj("report" -> complete(), "name" -> name)
      // Publishing removes the parts, without which this task could not be retried.
      val outcome = if (tally.parts.isEmpty) Publisher.ofFile(workspace, publication) else None
      outcome.fold(workspace.deliver())(done => answer("outcome") = done.json)
      answer
    }
  }

  /** For a write that no client leads, and whose one task so does all of it. */
  def finishAlone(): Unit = workspace.explaining {
    complete()
    val outcome = Publisher.ofFile(workspace, publication).getOrElse {
      workspace.deliver()
      new Publisher(workspace.scratch, workspace.store, publication).publish()
    }
    outcome match {
      case Outcome.Published(_) => ()
      case Outcome.Taken(path) => throw WriteError(path, "EEXIST")
      case Outcome.Failed(message) => throw new InputError(message)
    }
  }

  def discard(): Unit = workspace.scratch.discard()

  def close(): Unit = {
    sink.abort()
    parts.foreach(_.close())
    workspace.close()
  }

  private def publication = Publication.ofFile(target, name, settings("overwrite").bool)

  /** Gives the catalogue's `CommitReport`. */
  private def complete(): ujson.Value = {
    val written = archive.finish(settings("metadata").str, tally.survey.toJson, tally.bounds)
    ujson.Obj(
      "tiles" -> written.addressedTiles.toDouble,
      "distinctTiles" -> written.contents.toDouble,
      "bytes" -> written.byteLength.toDouble,
      "bounds" -> written.bounds.toJson,
      "layers" -> tally.layers,
      "losses" -> tally.losses.toJson
    )
  }
}
