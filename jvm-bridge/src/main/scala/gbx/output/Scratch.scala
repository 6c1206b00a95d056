package gbx.output

import java.nio.file.Files
import java.nio.file.StandardCopyOption.ATOMIC_MOVE

import scala.util.Using

import gbx.output.Disk.ifPossible
import gbx.stores.Location
import org.apache.hadoop.conf.Configuration

/** The hidden folder in which one write's tasks make its output: `<folder>/.gbx_scratch/<random id>`. Its heartbeat is
  * its own time on a disk, and elsewhere that of a file in it.
  */
final class Scratch(location: String, hadoop: => Configuration) {
  import Scratch._

  val folder: String = Location.plain(location)
  val id: String = Store.name(folder)
  private val all = Store.parent(folder)
  require(isId(id) && Store.name(all) == Folder, s"$location is not a scratch folder.")

  /** The folder that holds `.gbx_scratch`. */
  val base: String = Store.parent(all)

  private lazy val store = Store.of(folder, hadoop)

  /** Makes the scratch, and starts its heartbeat. */
  def open(): (Store, Heartbeat) = {
    val isNew = lastBeat(folder).isEmpty
    val writable = Store.forWriting(folder, hadoop)
    if (!writable.isDisk) beat()
    if (isNew) ifPossible(reclaim())
    (writable, writable.keepAlive(if (writable.isDisk) folder else beatIn(folder)))
  }

  /** Runs a task's work with the scratch open, and explains the file system's failures. */
  def attend[A](target: String)(work: Store => A): A = WriteError.explaining(target) {
    val (writable, heartbeat) = open()
    Using.resource(heartbeat)(_ => work(writable))
  }

  def touch(): Unit =
    if (store.has(beatIn(folder))) store.touch(beatIn(folder))
    else if (!Store.hasScheme(folder)) ifPossible(Heartbeat.touch(LocalPath(folder)))

  /** A lock that a killed task of the write left goes too, so that no other write waits for it to lapse. */
  def discard(): Unit = ifPossible {
    ifPossible(remove(folder))
    for (name <- store.children(all) if name.endsWith(s".$id.lock")) store.remove(s"$all/$name")
    store.prune(all, base)
  }

  private def lastBeat(scratch: String): Option[Long] =
    store.find(beatIn(scratch)).orElse(store.find(scratch)).map(_.modified)

  /** It may fail because another task is writing the same file. */
  private def beat(): Unit = {
    val path = beatIn(folder)
    if (!store.find(path).exists(last => (System.currentTimeMillis - last.modified).abs < FreshMillis))
      try store.touch(path)
      catch { case _: Exception if store.has(path) => }
  }

  /** The time is that of this write's own heartbeat, so a machine whose clock is wrong takes nothing that is alive. */
  private def reclaim(): Unit = for {
    name <- store.children(all) if isId(name) && name != id
    theirs <- lastBeat(s"$all/$name")
    mine <- lastBeat(folder) if Heartbeat.isSilent(theirs, mine)
  } ifPossible(remove(s"$all/$name"))

  /** On a disk it is renamed first, so that a task that is still running finds all of it or none. */
  private def remove(scratch: String): Unit = {
    val doomed = s"$all/${Disk.randomId()}"
    val isOnDisk = !Store.hasScheme(scratch) && !store.has(beatIn(scratch))
    val isRenamed = isOnDisk && ifPossible(Files.move(LocalPath(scratch), LocalPath(doomed), ATOMIC_MOVE))
    store.remove(if (isRenamed) doomed else scratch)
  }
}

object Scratch {
  final val Folder = ".gbx_scratch"

  /** Stores limit how often one file is written, and many tasks may start together. */
  private final val FreshMillis = 20000

  /** A new one, for a write that no client leads. */
  def beside(target: String): String = s"${Store.parent(target).stripSuffix("/")}/$Folder/${Disk.randomId()}"

  private def beatIn(scratch: String) = s"$scratch/.beat"

  private def isId(name: String): Boolean = name.matches("[0-9a-f]{24}")
}
