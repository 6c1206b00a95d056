package gbx.output

import java.io.{FileNotFoundException, IOException, InputStream}
import java.nio.file.{Files, Path => LocalFile}
import java.util.concurrent.atomic.AtomicReference
import java.util.concurrent.{Callable, Executors}

import scala.concurrent.duration._
import scala.jdk.CollectionConverters._
import scala.util.{Try, Using}

import gbx.InputError
import gbx.output.Disk.ifPossible
import gbx.stores.{Location, Stores}
import org.apache.hadoop.conf.Configuration
import org.apache.hadoop.fs.Options.Rename
import org.apache.hadoop.fs.{FileAlreadyExistsException, FileStatus, FileUtil, Path}

/** An object store, or another of Hadoop's file systems: the one that `address` is on. */
final class ObjectStore(address: String, hadoop: Configuration) extends Store {
  import ObjectStore._

  private val fileSystem = worded(address, Location(address, hadoop).fileSystem)
  private val scheme = fileSystem.getUri.getScheme
  private val isS3 = scheme.startsWith("s3")

  /** A file system with an atomic rename, such as HDFS, makes the form with options public. The protected one that the
    * others inherit deletes the target first.
    */
  private val renamesOver =
    Try(fileSystem.getClass.getMethod("rename", classOf[Path], classOf[Path], classOf[Array[Rename]])).isSuccess

  override def isDisk: Boolean = false

  override val uploadsAtOnce: Boolean = isS3 || scheme == "gs"

  override def replacesAtOnce: Boolean = uploadsAtOnce || renamesOver

  override def inLanes[A, B](items: Seq[A])(work: A => B): Seq[B] = if (items.sizeIs < 2) items.map(work)
  else {
    val failure = new AtomicReference[Throwable]
    val steps = items.map[Callable[Option[B]]] { item => () =>
      try Option.when(failure.get == null)(work(item))
      catch {
        case error: Throwable =>
          failure.compareAndSet(null, error)
          None
      }
    }
    val lanes = Executors.newFixedThreadPool(Lanes)
    val results =
      try lanes.invokeAll(steps.asJava).asScala.toSeq.flatMap(_.get)
      finally lanes.shutdown()
    Option(failure.get).fold(results)(throw _)
  }

  override def find(path: String): Option[Entry] = unlessAbsent(fileSystem.getFileStatus(at(path))).map { status =>
    // A store's folders have no time of their own.
    if (status.isDirectory) Entry(isFolder = true, 0, if (uploadsAtOnce) 0 else status.getModificationTime)
    else Entry(isFolder = false, status.getLen, status.getModificationTime)
  }

  override def children(folder: String): Seq[String] = list(at(folder)).map(_.getPath.getName)

  override def files(folder: String, depth: Int): Seq[String] = {
    def under(path: Path, left: Int): Seq[String] = list(path).flatMap { child =>
      val name = child.getPath.getName
      if (!child.isDirectory) Seq(name)
      else if (left > 1 && name != Scratch.Folder) under(child.getPath, left - 1).map(inner => s"$name/$inner")
      else Nil
    }
    under(at(folder), depth).sorted
  }

  override def touch(path: String): Unit = asking(fileSystem.create(at(path), true).close())

  override def keepAlive(path: String): Heartbeat = new Heartbeat(() => if (has(path)) touch(path), 20.seconds)

  override def upload(local: LocalFile, path: String): Unit = Using.resource(Files.newInputStream(local))(put(_, path))

  override def fetch(path: String, spare: LocalFile): LocalFile = {
    val buffer = new Array[Byte](BufferBytes)
    Using.resources(asking(fileSystem.open(at(path))), Files.newOutputStream(spare)) { (in, out) =>
      for (count <- Iterator.continually(asking(in.read(buffer))).takeWhile(_ >= 0)) out.write(buffer, 0, count)
    }
    spare
  }

  /** A store's own copy is to be had only through a rename, which refuses a name that is taken. */
  override def replace(from: String, to: String): Unit = asking {
    if (uploadsAtOnce) Using.resource(fileSystem.open(at(from)))(put(_, to))
    else FileUtil.rename(fileSystem, at(from), at(to), Rename.OVERWRITE)
  }

  /** What is at the target can only be from a move that was cut short. */
  override def move(from: String, to: String): Unit =
    if (!find(from).exists(_.isFolder) || !has(to)) {
      remove(to)
      moveToFreeName(from, to)
    } else {
      for (name <- files(from)) move(s"$from/$name", s"$to/$name")
      remove(from)
    }

  override def moveToFreeName(from: String, to: String): Unit = asking {
    if (!isS3) fileSystem.mkdirs(at(to).getParent)
    if (!fileSystem.rename(at(from), at(to)))
      throw if (has(to)) new FileAlreadyExistsException(to) else new IOException("a refused rename")
  }

  override def remove(path: String): Unit = asking(fileSystem.delete(at(path), true)): Unit

  override def prune(folder: String, base: String): Unit = {
    def isGone(empty: String) = find(empty).forall(_.isFolder && fileSystem.delete(at(empty), false))
    ifPossible(Iterator.iterate(folder)(Store.parent).takeWhile(_.startsWith(s"$base/")).forall(isGone))
  }

  /** To close an upload that has failed would put the part of it in place. */
  private def put(in: InputStream, path: String): Unit = asking {
    val out = fileSystem.create(at(path), true)
    try {
      in.transferTo(out)
      out.close()
    } catch {
      case error: Throwable =>
        if (uploadsAtOnce) ifPossible(out.abort()) else Seq(ifPossible(out.close()), ifPossible(remove(path)))
        throw error
    }
  }

  private def list(folder: Path): Seq[FileStatus] = unlessAbsent(fileSystem.listStatus(folder)).toSeq.flatten

  private def at(path: String): Path = if (Stores.isAddress(path)) Stores.pathOf(path) else new Path(path)

  private def unlessAbsent[A](operation: => A): Option[A] = asking {
    try Some(operation)
    catch { case _: FileNotFoundException => None }
  }

  private def asking[A](operation: => A): A = worded(address, operation)
}

private object ObjectStore {
  private final val Lanes = 16
  private final val BufferBytes = 1 << 20

  private def worded[A](address: String, operation: => A): A =
    if (!Stores.isAddress(address)) operation
    else
      try Stores.worded(address)(operation)
      catch { case error: InputError => throw new StoreFailure(error.getMessage.stripPrefix(s"$address: ")) }
}
