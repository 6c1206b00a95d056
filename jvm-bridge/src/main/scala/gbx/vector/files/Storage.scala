package gbx.vector.files

import java.io.{FileNotFoundException, IOException, InterruptedIOException}
import java.nio.channels.ClosedByInterruptException
import java.nio.file.attribute.BasicFileAttributes
import java.nio.file.{
  AccessDeniedException,
  FileSystemException,
  Files,
  InvalidPathException,
  NoSuchFileException,
  Path
}

import scala.jdk.CollectionConverters._
import scala.util.Using

import gbx.InputError
import gbx.stores.{Location, StoreView, Stores}
import org.apache.hadoop.conf.Configuration
import org.apache.hadoop.fs.FileStatus
import org.apache.hadoop.security.AccessControlException

/** What the readers ask of a file system, with each failure put into words.
  *
  * Local files are described and listed by the JDK. Hadoop takes a file that it may not see for one that is absent, and
  * a pipe for an empty file, and it passes over a broken link in silence.
  */
private[gbx] final class Storage(hadoop: Configuration, val stores: StoreView) {
  import Storage._

  def this(hadoop: Configuration) = this(hadoop, new StoreView(hadoop))

  def address(text: String): Address = Address(text, hadoop)

  def exists(address: Address): Boolean = status(address).isDefined

  def isFolder(address: Address): Boolean = status(address).exists(_.isFolder)

  def stamp(address: Address): Option[Stamp] = status(address).map(_.stamp)

  def source(address: Address): Source = status(address) match {
    case None => throw missing(address)
    case Some(Status(stamp, _, true)) => Source(address.shown, address, stamp, stamp.size)
    case _ => throw new InputError(s"${address.shown}: is not a regular file. Save the data to a file first.")
  }

  /** In sorted order. */
  def list(folder: Address): Vector[Entry] = at(folder) { location =>
    val entries =
      if (location.isLocal) {
        val names = Using.resource(Files.newDirectoryStream(local(location)))(_.asScala.map(_.getFileName).toVector)
        names.map(_.toString).map(name => new Entry(name, isFolder(folder / name)))
      } else {
        val statuses =
          if (folder.isInStore) stores.list(folder.shown) else location.fileSystem.listStatus(location.path).toVector
        statuses.map(status => new Entry(status.getPath.getName, status.isDirectory))
      }
    entries.sortBy(_.name)
  }

  /** The same for every link to one folder. */
  def identity(folder: Address): String =
    at(folder)(location => if (location.isLocal) local(location).toRealPath().toString else folder.shown)

  def open(address: Address): OpenFile =
    if (address.isInStore) {
      val file = stores.open(address.shown)
      new OpenFile {
        override def read(target: Array[Byte], offset: Int, position: Long, length: Int): Int =
          file.readInto(target, offset, position, length)
        override def close(): Unit = ()
      }
    } else {
      val stream = at(address)(location => location.fileSystem.open(location.path))
      new OpenFile {
        override def read(target: Array[Byte], offset: Int, position: Long, length: Int): Int = {
          if (stream.getPos != position) stream.seek(position)
          // The JDK reads a local file through native memory of the size asked for.
          stream.read(target, offset, length.min(DecodedStream.ChunkBytes))
        }
        override def close(): Unit = stream.close()
      }
    }

  private def status(address: Address): Option[Status] =
    if (address.isInStore)
      stores.entry(address.shown).map(file => Status(stampInStore(file), file.isDirectory, file.isFile))
    else mountedStatus(address)

  private def mountedStatus(address: Address): Option[Status] = at(address) { location =>
    def found =
      if (location.isLocal) localStatus(location) else remoteStatus(location.fileSystem.getFileStatus(location.path))
    try Option.when(address.path.nonEmpty)(found).filter(_.isFolder || !address.path.endsWith("/"))
    catch {
      case _: NoSuchFileException | _: FileNotFoundException => None
      case error: FileSystemException if Absent(error.getReason) => None
    }
  }

  private def at[A](address: Address)(operation: Location => A): A =
    worded(address)(operation(address.location(hadoop)))
}

private[gbx] object Storage {
  final class Entry(val name: String, askIsFolder: => Boolean) {
    def isFolder: Boolean = askIsFolder
  }

  trait OpenFile extends AutoCloseable {

    /** Says how many bytes it read, which may be fewer than there are. At the end it is 0 or less. */
    def read(target: Array[Byte], offset: Int, position: Long, length: Int): Int
  }

  private final case class Status(stamp: Stamp, isFolder: Boolean, isRegular: Boolean)

  private val Absent = Set("Not a directory", "File name too long")

  /** The JDK gives only the system's words for these, where the lightweight tier gives their codes. */
  private val Codes = Seq("symbolic links" -> "ELOOP", "Input/output error" -> "EIO", "Too many open files" -> "EMFILE")

  def missing(address: Address): InputError =
    if (address.isInStore) Stores.failure(address.shown, "missing")
    else new InputError(s"${address.shown}: no such file or folder. The path must exist where Spark runs.")

  def worded[A](address: Address)(operation: => A): A =
    if (address.isInStore) Stores.worded(address.shown)(operation) else onDisk(address)(operation)

  private def onDisk[A](address: Address)(operation: => A): A = {
    def failure(cause: String) = new InputError(s"${address.shown}: $cause")
    def denied = failure("permission denied. The user that Spark runs as must be able to read it.")
    try operation
    catch {
      case cancelled @ (_: InterruptedIOException | _: ClosedByInterruptException) => throw cancelled
      case _: AccessDeniedException | _: AccessControlException => throw denied
      case error: FileNotFoundException if s"${error.getMessage}".endsWith("(Permission denied)") => throw denied
      case error: IOException =>
        val reason = Option(error.getMessage).getOrElse(error.getClass.getSimpleName)
        val code = Codes.collectFirst { case (words, code) if reason.contains(words) => code }
        val isAbsent = error.isInstanceOf[FileNotFoundException] || error.isInstanceOf[NoSuchFileException]
        throw if (isAbsent && code.isEmpty) missing(address)
        else failure(s"cannot be read (${code.getOrElse(reason)}).")
      case _: InvalidPathException =>
        throw failure("Java cannot spell this name. Start Spark in a UTF-8 locale, such as with LC_ALL=C.UTF-8.")
    }
  }

  private def local(location: Location): Path = Path.of(location.path.toUri.getPath)

  private def localStatus(location: Location): Status = {
    val file = Files.readAttributes(local(location), classOf[BasicFileAttributes])
    Status(Stamp(file.size, file.lastModifiedTime.toMillis), file.isDirectory, file.isRegularFile)
  }

  private def remoteStatus(file: FileStatus): Status =
    Status(Stamp(file.getLen, file.getModificationTime), file.isDirectory, file.isFile)

  /** A store's listing may give finer times than a look at one file does. */
  def stampInStore(file: FileStatus): Stamp = Stamp(file.getLen, file.getModificationTime / 1000 * 1000)
}
