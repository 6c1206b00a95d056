package gbx.gdal

import java.io.File

import scala.annotation.tailrec
import scala.jdk.CollectionConverters._
import scala.reflect.ClassTag

import com.sun.jna.{Library, Native, NativeLibrary, Platform, Pointer}
import gbx.InputError
import gbx.catalogue.Catalogue

/** One of the two builds of GDAL that the client has sent or `GBX_GDAL` names, neither of which has every format.
  * Traits that extend JNA's `Library` declare its C functions. A handle from one must never be given to the other.
  */
sealed abstract class Build(folder: String) {
  import Build._

  @volatile private var loaded = Option.empty[File]

  def isLoaded: Boolean = loaded.isDefined

  def isInstalled: Boolean = isLoaded || librariesIn(home).exists(isGdal)

  def hasOwnCopy: Boolean = librariesIn(ownHome).exists(isGdal)

  /** The folder that holds this build's. */
  def home: Option[File] = Parcels.folderOf(folder).orElse(ownHome)

  def version: String = functions[Setup].GDALVersionInfo("RELEASE_NAME")

  /** Fails unless GDAL is there. `need` says what for, such as "reading a GeoPackage". */
  def require(need: => String): Unit = if (loaded.isEmpty) {
    val copy = home
    val (found, others) = librariesIn(copy).partition(isGdal)
    val library = found.headOption.getOrElse(throw new InputError(s"$need ${text("missing")} ${text("advice")}"))
    // Each session has its own copy of this object, but a literal is one object in the whole JVM.
    try
      "gbx.gdal".synchronized {
        preload(others)
        start(library, library.getParentFile.getParentFile)
      }
    catch {
      case error: UnsatisfiedLinkError =>
        val cause = error.getMessage.linesIterator.take(2).mkString(" ")
        throw new InputError(
          s"$need needs GDAL, but the copy in ${copy.get} does not load here ($cause). ${text("needs")}"
        )
    }
    loaded = Some(library)
  }

  def functions[Declared <: Library: ClassTag]: Declared = {
    require("This")
    bound[Declared](loaded.get)
  }

  /** Of a function that another takes. */
  def addressOf(name: String): Pointer = NativeLibrary.getInstance(loaded.get.getPath, options).getFunction(name)

  private def librariesIn(copy: Option[File]): Seq[File] =
    copy.flatMap(found => Option(new File(found, s"$folder/lib").listFiles)).toSeq.flatten
}

private object Build {
  trait Setup extends Library {
    def CPLSetErrorHandler(handler: Pointer): Pointer
    def CPLSetConfigOption(name: String, value: String): Unit
    def OSRSetPROJSearchPaths(paths: Array[String]): Unit
    def OSRSetPROJEnableNetwork(enabled: Int): Unit
    def GDALGetDriverCount(): Int
    def GDALAllRegister(): Unit
    def GDALVersionInfo(request: String): String
    def VSIFree(address: Pointer): Unit
  }

  /** RTLD_LAZY, RTLD_LOCAL and RTLD_NODELETE: GDAL must outlast the classes of the session that loaded it. */
  private val openFlags = if (Platform.isWindows) -1 else if (Platform.isMac) 0x85 else 0x1001
  private val options =
    Map[String, Any](Library.OPTION_STRING_ENCODING -> "UTF-8", Library.OPTION_OPEN_FLAGS -> openFlags).asJava

  private def ownHome: Option[File] = sys.env.get("GBX_GDAL").filter(_.nonEmpty).map(new File(_).getAbsoluteFile)

  private def text(name: String): String = Catalogue.gdal(name).str

  private def isGdal(library: File): Boolean = library.getName.matches("(lib)?gdal\\b.*")

  private def bound[Declared <: Library](library: File)(implicit declared: ClassTag[Declared]): Declared =
    Native.load(library.getPath, declared.runtimeClass.asInstanceOf[Class[Declared]], options)

  /** The libraries do not say where to find each other, so each is tried until those that it needs are loaded. */
  @tailrec private def preload(waiting: Seq[File]): Unit = {
    val left = waiting.filter { library =>
      try NativeLibrary.getInstance(library.getPath, options) == null
      catch { case _: UnsatisfiedLinkError => true }
    }
    if (left.length < waiting.length) preload(left)
  }

  private def start(library: File, home: File): Unit = {
    val c = bound[Setup](library)
    if (c.GDALGetDriverCount() == 0) {
      c.CPLSetErrorHandler(NativeLibrary.getInstance(library.getPath, options).getFunction("CPLQuietErrorHandler"))
      for ((name, value) <- Catalogue.gdal("settings").obj) c.CPLSetConfigOption(name, value.str)
      c.CPLSetConfigOption("GDAL_DATA", new File(home, "gdal_data").getPath)
      c.OSRSetPROJSearchPaths(Array(new File(home, "proj_data").getPath))
      c.OSRSetPROJEnableNetwork(0)
      c.GDALAllRegister()
    }
  }
}

/** For vector formats, and for all that concerns a CRS alone. */
object Gdal extends Build("vector") {
  private lazy val setup = functions[Build.Setup]

  /** Text that the caller has to free, which this does. */
  def ownedText(address: Pointer): String =
    try Option(address).fold("")(_.getString(0, "UTF-8"))
    finally free(address)

  def free(address: Pointer): Unit = setup.VSIFree(address)
}

object RasterGdal extends Build("raster")
