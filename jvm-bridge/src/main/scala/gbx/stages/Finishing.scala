package gbx.stages

import scala.util.Using

import gbx.output.Workspace
import gbx.pmtiles.Parts
import gbx.stages.Stages.{binary, whole}

/** What the stages that finish tiles share: their rows in, and their tiles out, by way of a part if they are many. The
  * settings are the catalogue's `FinishSettings`.
  */
private final class Finishing private (partition: Partition, resources: Using.Manager) {

  /** Up to here a part would cost more than it saves. */
  private final val ShuffledBytes = 1 << 20
  private final val ShortRowBytes = 2 << 10

  private var part = Option.empty[(Workspace, Parts.Writer)]
  private var longRowBytes = 0L

  /** Takes a packed row. */
  def send(first: Long, row: Array[Byte]): Unit = {
    val isLong = row.length > ShortRowBytes
    if (isLong) longRowBytes += row.length
    if (part.isEmpty && longRowBytes > ShuffledBytes) part = partition.settings.obj.get("parts").map(open)
    val reference = for ((workspace, writer) <- part if isLong) yield workspace.explaining(writer.add(row))
    partition.emit(first, reference.getOrElse[Array[Byte]](row))
  }

  /** Notes are passed on. */
  def eachRow(take: (Long, Array[Byte]) => Unit): Unit = for (row <- partition.input) whole(row(0)) match {
    case Note.Tile => partition.emit(Note.Tile, binary(row(1)))
    case tile => take(tile, binary(row(1)))
  }

  private def open(scratch: ujson.Value): (Workspace, Parts.Writer) = {
    val workspace = resources(new Workspace(scratch, partition.hadoop))
    (workspace, resources(workspace.explaining(new Parts.Writer(workspace.file)))(_.abort()))
  }

  private def finish(note: (String, ujson.Value)): Unit = {
    val name = for ((workspace, writer) <- part) yield {
      workspace.explaining(writer.commit())
      workspace.deliver()
      "part" -> ujson.Str(writer.name)
    }
    partition.emit(Note.Tile, Note(note +: name.toSeq: _*))
  }
}

private object Finishing {

  /** `work` gives what the commit is to know. */
  def apply(partition: Partition)(work: Finishing => (String, ujson.Value)): Unit = Using.Manager { resources =>
    val finishing = new Finishing(partition, resources)
    finishing.finish(work(finishing))
  }.get
}
