package gbx.stores

import java.io.File
import java.util.Locale

import gbx.InputError
import org.apache.hadoop.conf.Configuration
import org.apache.hadoop.fs.{FileSystem, LocalFileSystem, Path, UnsupportedFileSystemException}

/** A user's path on one of Hadoop's file systems. Every character is taken literally. */
final case class Location(fileSystem: FileSystem, path: Path) {
  def isLocal: Boolean = fileSystem.getUri.getScheme == "file"
}

object Location {
  private val Scheme = "(?s)(?i)([a-z][a-z0-9+.-]+):/.*".r
  private val FilePrefix = "(?i)^file:(//(localhost)?(?=/))?".r

  /** Hadoop has file systems for these, but they can neither seek nor tell a file's size. */
  private val StreamsOnly = Set("http", "https")

  /** The path without a `file:` prefix, which is how messages show it. */
  def plain(text: String): String = FilePrefix.replaceFirstIn(text, "")

  /** The same, for work that needs a file system that is mounted on this machine. */
  def mounted(text: String): String = text match {
    case Scheme(scheme) if plain(text) == text => throw unsupportedScheme(text, scheme)
    case _ => plain(text)
  }

  private def unsupportedScheme(text: String, scheme: String) =
    new InputError(s"$text: $scheme: addresses are not supported. Give a path that is mounted where Spark runs.")

  /** A path with no scheme is on the cluster's default file system. */
  def apply(text: String, hadoop: Configuration): Location = text match {
    case _ if plain(text) != text => local(plain(text), hadoop)
    case _ if Stores.isAddress(text) => Stores.locate(text, hadoop)
    case Scheme(scheme) => withScheme(text, scheme, hadoop)
    case _ if Mounts.holds(text, hadoop) => local(text, hadoop)
    case _ if FileSystem.getDefaultUri(hadoop).getScheme == "file" => local(text, hadoop)
    case _ => Location(FileSystem.get(hadoop), new Path(null, null, if (text.isEmpty) "." else text))
  }

  private def local(text: String, hadoop: Configuration): Location = {
    val path = new Path("file", null, new File(text).getAbsolutePath)
    // The checksummed form would leave a .crc file beside each output, and cannot open a name with a colon.
    path.getFileSystem(hadoop) match {
      case checksummed: LocalFileSystem => Location(checksummed.getRawFileSystem, path)
      case other => Location(other, path)
    }
  }

  private def withScheme(text: String, scheme: String, hadoop: Configuration): Location = {
    def unsupported = unsupportedScheme(text, scheme)
    if (StreamsOnly(scheme.toLowerCase(Locale.ROOT))) throw unsupported
    try {
      val path = new Path(text)
      Location(path.getFileSystem(hadoop), path)
    } catch {
      case _: UnsupportedFileSystemException => throw unsupported
      case error: RuntimeException if error.getCause.isInstanceOf[ClassNotFoundException] => throw unsupported
      case error: IllegalArgumentException => throw new InputError(s"$text: cannot be reached (${error.getMessage}).")
    }
  }
}
