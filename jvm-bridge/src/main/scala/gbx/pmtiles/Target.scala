package gbx.pmtiles

import java.io.{FileNotFoundException, IOException}
import java.nio.file.Files

import gbx.InputError
import gbx.files.Location
import org.apache.hadoop.conf.Configuration
import org.apache.hadoop.fs.{FileStatus, FileSystem}

/** Where an archive is to be saved. */
object Target {
  private val OtherFormat = "(?i)\\.(gpkg|geojson|shp|shp\\.zip|gdb|gdb\\.zip)\\z".r
  private val Archive = "(?is).*\\.pmtiles".r

  /** The archive that a save path means: `fileName` inside it, else a folder's own name inside it, else the path
    * itself. A local path has a `file:` prefix only where it would otherwise be taken for another file system's.
    */
  def archivePath(path: String, fileName: Option[String], hadoop: Configuration): String = {
    val location = Location(path, hadoop)
    for (name <- fileName if name.contains('/') || Set("", ".", "..")(name)) {
      throw new InputError(s"fileName is \"$name\", but must be a file's name with no folder.")
    }
    if (!location.isLocal) withExtension(remoteFile(path, location, fileName))
    else {
      val prefix = if (FileSystem.getDefaultUri(hadoop).getScheme == "file") "" else "file:"
      prefix + withExtension(localFile(Location.plain(path), fileName))
    }
  }

  def exists(path: String, hadoop: Configuration): Boolean = {
    val location = Location(path, hadoop)
    if (location.isLocal) Files.exists(LocalPath(Location.plain(path))) else status(path, location).isDefined
  }

  private def localFile(path: String, fileName: Option[String]): String = {
    def isFolder = path.endsWith("/") || (path.nonEmpty && Files.isDirectory(LocalPath(path)))
    fileName.orElse(Option.when(isFolder)(LocalPath.name(path))).fold(path)(LocalPath.join(path, _))
  }

  private def remoteFile(path: String, location: Location, fileName: Option[String]): String = {
    def isFolder = path.endsWith("/") || status(path, location).exists(_.isDirectory)
    def folderName = if (location.path.isRoot) Option(location.path.toUri.getHost).mkString else location.path.getName
    fileName.orElse(Option.when(isFolder)(folderName)).fold(path)(name => s"${path.stripSuffix("/")}/$name")
  }

  private def withExtension(file: String): String = OtherFormat.findFirstIn(file) match {
    case Some(ending) =>
      throw new InputError(s"$file ends in $ending, but it would be a PMTiles archive. Name it .pmtiles.")
    case None => if (Archive.matches(file)) file else s"$file.pmtiles"
  }

  private def status(path: String, location: Location): Option[FileStatus] =
    try Some(location.fileSystem.getFileStatus(location.path))
    catch {
      case _: FileNotFoundException => None
      case error: IOException => throw WriteError.explain(path, error)
    }
}
