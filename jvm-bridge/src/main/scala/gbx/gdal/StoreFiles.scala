package gbx.gdal

import java.util.UUID
import java.util.concurrent.atomic.AtomicLong

import scala.collection.concurrent.TrieMap

import com.sun.jna.{Callback, CallbackReference, Library, Platform, Pointer}
import gbx.catalogue.Catalogue
import gbx.stores.{StoreObject, StoreView}

/** Object stores as one of GDAL's virtual file systems. GDAL's own network access stays off, and it reads through the
  * same connectors, with the same credentials, as the other readers.
  *
  * GDAL outlives a session's classes, so each session has a prefix of its own, which nobody uses once it has ended. Its
  * handler, a few hundred bytes, is never removed: GDAL walks its list of handlers without a lock, so removing one
  * could crash the tasks of other sessions.
  */
object StoreFiles {
  private val prefix = s"/vsigbx${UUID.randomUUID.toString.replace("-", "")}/"
  private val Mounted = s"$prefix\\d+/(\\w+)/".r
  private val Inside = "(?s)(\\d+)/(\\w+)/([^/].*)".r

  private val numbers = new AtomicLong
  private val views = TrieMap.empty[Long, StoreView]
  private val files = TrieMap.empty[Long, OpenObject]
  private val failure = ThreadLocal.withInitial[Option[Throwable]](() => None)

  private lazy val ofVectors = new Plugin(Gdal)
  private lazy val ofRasters = new Plugin(RasterGdal)

  /** Lets a build read what `view` sees until it is closed. Meanwhile it uses no threads, as a view serves only one. */
  final class Mount(build: Build, view: StoreView) extends AutoCloseable {
    private val plugin = if (build == Gdal) ofVectors else ofRasters
    private val number = numbers.incrementAndGet()
    views(number) = view
    plugin.count(1)

    /** What GDAL calls an address. */
    def pathOf(address: String): String = s"$prefix$number/${address.replaceFirst("://", "/")}"

    override def close(): Unit = if (views.remove(number).isDefined) plugin.count(-1)
  }

  /** With addresses in place of what GDAL calls them. */
  def withAddresses(text: String): String = StoreView.copyPaths.foldLeft(Mounted.replaceAllIn(text, "$1://")) {
    case (named, (path, address)) => named.replace(path, address)
  }

  /** GDAL takes a failed read for the end of the file, so its caller must ask. */
  def throwFailure(): Unit = for (pending <- failure.get) {
    failure.set(None)
    throw pending
  }

  /** Nothing may be thrown through GDAL. */
  private def guarded[A](otherwise: A)(work: => A): A =
    try if (failure.get.isEmpty) work else otherwise
    catch {
      case error: Throwable =>
        failure.set(Some(error))
        otherwise
    }

  /** GDAL also asks about the folders above a bucket. */
  private def look[A](path: Pointer)(ask: (StoreView, String) => Option[A]): Option[A] = guarded(Option.empty[A]) {
    path.getString(0, "UTF-8") match {
      case Inside(number, scheme, rest) =>
        views.get(number.toLong).flatMap(view => StoreView.unlessDenied(ask(view, s"$scheme://$rest")).flatten)
      case _ => None
    }
  }

  private final class OpenObject(content: StoreObject) {
    var position = 0L
    var isAtEnd = false

    def seek(offset: Long, whence: Int): Int = {
      position = Seq(0L, position, content.size)(whence) + offset
      isAtEnd = false
      0
    }

    def read(into: Pointer, itemBytes: Long, items: Long): Long = {
      var done = 0L
      guarded(0L)(content.read(position, itemBytes * items) { (bytes, start, count) =>
        into.write(done, bytes, start, count)
        done += count
      })
      position += done
      isAtEnd = done < itemBytes * items
      if (done == 0) 0 else done / itemBytes
    }
  }

  trait Stat extends Callback { def invoke(data: Pointer, path: Pointer, into: Pointer, flags: Int): Int }
  trait Names extends Callback { def invoke(data: Pointer, path: Pointer, most: Int): Pointer }
  trait Open extends Callback { def invoke(data: Pointer, path: Pointer, access: String): Long }
  trait Tell extends Callback { def invoke(file: Long): Long }
  trait Seek extends Callback { def invoke(file: Long, offset: Long, whence: Int): Int }
  trait Read extends Callback { def invoke(file: Long, into: Pointer, itemBytes: Long, items: Long): Long }
  trait OnFile extends Callback { def invoke(file: Long): Int }

  private trait Functions extends Library {
    def VSIAllocFilesystemPluginCallbacksStruct(): Pointer
    def VSIFreeFilesystemPluginCallbacksStruct(struct: Pointer): Unit
    def VSIInstallPluginHandler(prefix: Pointer, struct: Pointer): Int
    def CPLStrdup(text: String): Pointer
    def CSLTokenizeString2(text: String, separators: String, flags: Int): Pointer
    def CPLSetThreadLocalConfigOption(name: String, value: String): Unit
  }

  private final class Plugin(build: Build) {
    private val c = build.functions[Functions]
    private val mounts = ThreadLocal.withInitial[Int](() => 0)
    private val layout = {
      val layouts = Catalogue.gdal("statLayouts").obj
      val system = if (Platform.isWindows) "win32" else if (Platform.isMac) "darwin" else "linux"
      layouts.get(s"$system-${if (Platform.isARM) "arm64" else "x64"}").getOrElse(layouts(system))
    }

    private val stat: Stat = (_, path, into, _) =>
      look(path)(_.entry(_)).fold(-1) { entry =>
        val mode = Integer.parseInt(if (entry.isDirectory) "040555" else "100444", 8)
        into.setShort(layout("mode").num.toLong, mode.toShort)
        into.setLong(layout("size").num.toLong, entry.getLen)
        into.setLong(layout("time").num.toLong, entry.getModificationTime / 1000)
        0
      }

    private val list: Names = (_, path, most) =>
      look(path)((view, folder) => Some(view.list(folder)).filter(_.nonEmpty)).map { entries =>
        val names = (if (most > 0) entries.take(most + 1) else entries).map(_.getPath.getName)
        c.CSLTokenizeString2(names.mkString("/"), "/", 0)
      }.orNull

    private val open: Open = (_, path, access) =>
      look(path) { (view, address) =>
        Option.when(access.matches("r[bt]?") && view.entry(address).exists(_.isFile))(view.open(address))
      }.fold(0L) { content =>
        val handle = numbers.incrementAndGet()
        files(handle) = new OpenObject(content)
        handle
      }

    private val tell: Tell = files(_).position
    private val seek: Seek = files(_).seek(_, _)
    private val read: Read = files(_).read(_, _, _)
    private val isAtEnd: OnFile = file => if (files(file).isAtEnd) 1 else 0
    private val clearEnd: OnFile = files(_).seek(0, 1)
    private val close: OnFile = files.remove(_).fold(-1)(_ => 0)

    // By the places of the members of `VSIFilesystemPluginCallbacksStruct`, in words.
    install(
      1 -> stat,
      6 -> list,
      7 -> open,
      8 -> tell,
      9 -> seek,
      10 -> read,
      13 -> isAtEnd,
      17 -> close,
      23 -> clearEnd
    )

    def count(change: Int): Unit = {
      mounts.set(mounts.get + change)
      c.CPLSetThreadLocalConfigOption("GDAL_NUM_THREADS", if (mounts.get > 0) "1" else null)
    }

    /** GDAL copies the struct, but keeps the prefix where it is. */
    private def install(callbacks: (Int, Callback)*): Unit = "gbx.gdal".synchronized {
      val struct = c.VSIAllocFilesystemPluginCallbacksStruct()
      for ((slot, callback) <- callbacks) struct.setPointer(8L * slot, CallbackReference.getFunctionPointer(callback))
      c.VSIInstallPluginHandler(c.CPLStrdup(prefix), struct)
      c.VSIFreeFilesystemPluginCallbacksStruct(struct)
    }
  }
}
