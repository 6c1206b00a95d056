package gbx.output

import java.nio.file.Path

import gbx.stores.Location
import org.apache.hadoop.conf.Configuration

/** `modified` is in milliseconds, by the store's own clock. */
final case class Entry(isFolder: Boolean, size: Long, modified: Long)

/** What an output needs of the place that it goes to. Paths are as messages show them. Whatever writes makes the
  * folders that it needs.
  */
trait Store {

  /** A disk seeks and renames. Any other store only takes whole files, written from start to end. */
  def isDisk: Boolean

  /** Whether an upload appears, or replaces a file, in one step. */
  def uploadsAtOnce: Boolean

  /** Whether `replace` is one step. */
  def replacesAtOnce: Boolean

  /** Gives the results in order. After a failure nothing more is begun, and what was begun is waited for. */
  def inLanes[A, B](items: Seq[A])(work: A => B): Seq[B]

  def find(path: String): Option[Entry]

  /** The names of the files and folders in a folder, if there is one. */
  def children(folder: String): Seq[String]

  /** The paths, relative and sorted, of the files in a folder, if there is one. Scratch is left out. */
  def files(folder: String, depth: Int = Int.MaxValue): Seq[String]

  /** Writes a file whose content does not matter. */
  def touch(path: String): Unit

  /** Keeps the time of what is at a path recent. */
  def keepAlive(path: String): Heartbeat

  def upload(local: Path, path: String): Unit

  /** Gives a path on this machine that has the file's content: its own, or else `spare`. */
  def fetch(path: String, spare: Path): Path

  /** Puts a file in the place of another. The source may stay. */
  def replace(from: String, to: String): Unit

  /** Of a file or a folder. The source goes only once the target is whole. */
  def move(from: String, to: String): Unit

  /** The same, but where the store can tell, it fails if the name is taken. */
  def moveToFreeName(from: String, to: String): Unit

  /** Of a file or a folder, if there is one. */
  def remove(path: String): Unit

  /** Removes a folder if it is empty, and then those above it that lie inside `base`. Never throws. */
  def prune(folder: String, base: String): Unit

  final def has(path: String): Boolean = find(path).isDefined
}

object Store {
  private val Scheme = "(?s)(?i)[a-z][a-z0-9+.-]+:/.*".r

  def hasScheme(path: String): Boolean = Scheme.matches(Location.plain(path))

  /** For looking and removing. A path with no scheme is on this machine. */
  def of(path: String, hadoop: => Configuration): Store =
    if (hasScheme(path)) new ObjectStore(path, hadoop) else new MountedStore(isDisk = false)

  /** For writing in a folder, which it makes if that is on this machine. */
  def forWriting(folder: String, hadoop: => Configuration): Store =
    if (hasScheme(folder)) of(folder, hadoop) else MountedStore.probing(folder)

  def parent(path: String): String = path.lastIndexOf('/') match {
    case -1 => "."
    case 0 => "/"
    case last => path.take(last)
  }

  def name(path: String): String = path.drop(path.lastIndexOf('/') + 1)
}
