package gbx.files

import java.io.File

import gbx.InputError
import org.apache.hadoop.conf.Configuration
import org.apache.hadoop.fs.{FileSystem, LocalFileSystem, Path}

/** A user's path on one of Hadoop's file systems. Every character is taken literally. */
final case class Location(fileSystem: FileSystem, path: Path) {
  def isLocal: Boolean = fileSystem.getUri.getScheme == "file"
}

object Location {
  private val Scheme = "(?s)(?i)([a-z][a-z0-9+.-]+):/.*".r

  /** The path without a `file:` prefix, which is how messages show it. */
  def plain(text: String): String = text.replaceFirst("(?i)^file:(//(localhost)?(?=/))?", "")

  /** A path with no scheme is on the cluster's default file system. */
  def apply(text: String, hadoop: Configuration): Location = {
    val isLocal = plain(text) != text || (!Scheme.matches(text) && FileSystem.getDefaultUri(hadoop).getScheme == "file")
    val path =
      if (isLocal) new Path("file", null, new File(plain(text)).getAbsoluteFile.toURI.getPath) else new Path(text)
    val fileSystem =
      try path.getFileSystem(hadoop)
      catch {
        case _: org.apache.hadoop.fs.UnsupportedFileSystemException | _: RuntimeException if Scheme.matches(text) =>
          val scheme = text.takeWhile(_ != ':')
          throw new InputError(
            s"$text: $scheme: addresses are not supported. Give a path that is mounted where Spark runs."
          )
      }
    // The checksummed form would leave a .crc file beside each output, and cannot open a name with a colon.
    fileSystem match {
      case checksummed: LocalFileSystem => Location(checksummed.getRawFileSystem, path)
      case other => Location(other, path)
    }
  }
}
