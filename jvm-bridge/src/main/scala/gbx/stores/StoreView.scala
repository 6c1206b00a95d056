package gbx.stores

import java.io.{FileNotFoundException, IOException}
import java.net.URI
import java.nio.ByteBuffer
import java.nio.file.{Files, Path}

import scala.collection.concurrent.TrieMap
import scala.collection.mutable
import scala.util.{Try, Using}

import gbx.InputError
import org.apache.commons.io.{FileUtils, FilenameUtils}
import org.apache.hadoop.conf.Configuration
import org.apache.hadoop.fs.{FileStatus, Path => HadoopPath}
import org.apache.hadoop.util.functional.FutureIO
import org.apache.spark.TaskContext

/** What one piece of work has seen of the stores. Readers ask the same things often, and each request is a round trip.
  * A connector reads the version of an object that was first seen, or fails.
  */
final class StoreView(settings: => Configuration) extends AutoCloseable {
  import StoreView._

  private lazy val hadoop = settings
  private val roots = mutable.Map.empty[String, Location]
  private val buckets = mutable.Map.empty[URI, Boolean]
  private val entries = mutable.Map.empty[String, Option[FileStatus]]
  private val listings = mutable.Map.empty[String, Vector[FileStatus]]
  private val blocks = new BlockCache
  private val copies = mutable.LinkedHashMap.empty[String, Path]

  /** None where there is nothing. A missing bucket is an error. */
  def entry(address: String): Option[FileStatus] = {
    val key = plain(address)
    def asked = at(key) { location =>
      try Some(location.fileSystem.getFileStatus(location.path))
      catch {
        case _: FileNotFoundException =>
          if (!hasBucket(location)) throw Stores.failure(address, "bucket")
          None
      }
    }
    entries.getOrElseUpdate(key, if (listings.contains(key.take(key.lastIndexOf('/')))) None else asked)
  }

  /** Empty for what is no folder. */
  def list(folder: String): Vector[FileStatus] = {
    val key = plain(folder)
    def asked = at(key) { location =>
      val itself = location.fileSystem.makeQualified(location.path)
      try location.fileSystem.listStatus(location.path).toVector.filter(_.getPath != itself)
      catch { case _: FileNotFoundException => Vector.empty }
    }
    listings.getOrElseUpdate(
      key,
      asked.tapEach(file => entries.getOrElseUpdate(s"$key/${file.getPath.getName}", Some(file)))
    )
  }

  def open(address: String): StoreObject = {
    val status = entry(address).getOrElse(throw Stores.failure(address, "missing"))
    new StoreObject(new BlockCache.Ranges(plain(address), status.getLen, fetch(plain(address), status)), blocks)
  }

  /** For a library that reads only from a disk. The copy is private, and lasts until a few more have been made. */
  def copyOf(address: String): Path = copies.getOrElse(address, download(address))

  /** Runs `work` with this as the current view. */
  def active[A](work: => A): A = {
    val outer = chosen.get
    chosen.set(Some(this))
    try work
    finally chosen.set(outer)
  }

  override def close(): Unit = removeCopies(0)

  private def at[A](address: String)(operation: Location => A): A = Stores.worded(address) {
    val root = Root.findPrefixOf(address).mkString
    val top = roots.getOrElseUpdate(root, Stores.locate(address, hadoop))
    val uri = top.path.toUri
    operation(top.copy(path = new HadoopPath(uri.getScheme, uri.getAuthority, "/" + address.drop(root.length + 1))))
  }

  /** Only S3A tells a missing bucket from a missing key. One may have rights to some keys and none to their bucket. */
  private def hasBucket(location: Location): Boolean = buckets.getOrElseUpdate(
    location.fileSystem.getUri,
    !Try(location.fileSystem.getFileStatus(new HadoopPath("/"))).failed.toOption
      .exists(_.isInstanceOf[FileNotFoundException])
  )

  private def fetch(address: String, status: FileStatus)(position: Long, length: Int): Array[Byte] =
    at(address) { location =>
      val opening = location.fileSystem.openFile(location.path).withFileStatus(status)
      val ranged = opening.opt("fs.option.openfile.read.policy", "random").opt("fs.s3a.readahead.range", "0")
      Using.resource(FutureIO.awaitFuture(ranged.build())) { stream =>
        val bytes = new Array[Byte](length)
        stream.readFully(position, bytes)
        bytes
      }
    }

  private def download(address: String): Path = {
    removeCopies(MostCopies - 1)
    try {
      val path =
        Files.createTempDirectory("gbx-copy-").resolve(s"copy.${FilenameUtils.getExtension(address)}".stripSuffix("."))
      copies(address) = path
      copyPaths.put(path.toString, address)
      open(address).copyTo(path)
      path
    } catch {
      case error: IOException =>
        throw new InputError(s"$address: cannot be copied to a worker's temporary folder (${error.getMessage}).")
    }
  }

  private def removeCopies(kept: Int): Unit = for ((address, path) <- copies.toSeq.dropRight(kept)) {
    FileUtils.deleteQuietly(path.getParent.toFile)
    copyPaths.remove(path.toString)
    copies -= address
  }
}

object StoreView {
  private final val MostCopies = 4
  private val Root = ".+?://[^/]*".r

  private val chosen = ThreadLocal.withInitial[Option[StoreView]](() => None)
  private val ofTasks = TrieMap.empty[(Long, Thread), StoreView]

  /** The address of each copy that exists, by its path. */
  val copyPaths: TrieMap[String, String] = TrieMap.empty

  /** That of the stage in hand, else the task's. Outside a task there is none, and one must be made and closed. */
  def current: Option[StoreView] = chosen.get.orElse(Option(TaskContext.get()).map { task =>
    val key = (task.taskAttemptId(), Thread.currentThread)
    ofTasks.getOrElseUpdate(
      key, {
        task.addTaskCompletionListener[Unit](_ => ofTasks.remove(key).foreach(_.close()))
        forFunctions()
      }
    )
  })

  def forFunctions(): StoreView = new StoreView(HadoopSettings.ofTask.configuration)

  /** For work that is over when it returns. */
  def using[A](work: StoreView => A): A = current.fold(Using.resource(forFunctions())(work))(work)

  /** For a look at what may lie beside a file. One who may not list a bucket is refused such looks. */
  def unlessDenied[A](look: => A): Option[A] =
    try Some(look)
    catch { case error: StoreError if error.failure.contains("denied") => None }

  /** With no empty or dotted parts. */
  private def plain(address: String): String = {
    val root = Root.findPrefixOf(address).mkString
    val parts = address.drop(root.length).split('/').foldLeft(Vector.empty[String]) {
      case (above, "" | ".") => above
      case (above, "..") => above.dropRight(1)
      case (above, part) => above :+ part
    }
    (root +: parts).mkString("/")
  }
}

/** An object, open for reading. It holds no connection. */
final class StoreObject private[stores] (ranges: BlockCache.Ranges, blocks: BlockCache) {
  def size: Long = ranges.size

  /** Gives `take` the pieces in order: an array, a start and a length. Says how many bytes there were. */
  def read(position: Long, length: Long)(take: (Array[Byte], Int, Int) => Unit): Long =
    blocks.read(ranges, position, length)(take)

  def copyTo(path: Path): Unit = Using.resource(Files.newOutputStream(path))(out => read(0, size)(out.write)): Unit

  def readInto(target: Array[Byte], offset: Int, position: Long, length: Int): Int = {
    val into = ByteBuffer.wrap(target, offset, length)
    read(position, length.toLong)(into.put(_, _, _): Unit).toInt
  }
}
