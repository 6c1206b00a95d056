package gbx.output

import java.nio.charset.StandardCharsets.UTF_8
import java.security.MessageDigest
import java.util.HexFormat

import gbx.InputError
import gbx.stores.Location
import org.apache.hadoop.conf.Configuration

/** Where an output goes, and what is there now. */
object Target {
  private val Geodatabase = "(?is)(.*\\.gdb)/*".r

  /** What a save path means: `fileName` inside it, else a folder's own name inside it, else the path itself. */
  def path(savePath: String, naming: Naming, hadoop: => Configuration): String =
    naming.complete((Location.plain(savePath), naming.fileName) match {
      case (folder, Some(name)) => inFolder(folder, name)
      // A geodatabase is a folder, but not one to write into.
      case (Geodatabase(itself), _) if naming.extension.startsWith(".gdb") => itself
      case (folder, _) if folder.endsWith("/") || find(folder, hadoop).exists(_.isFolder) =>
        inFolder(folder, nameOf(folder))
      case (file, _) => file
    })

  /** For the writer that takes a path with no scheme to be on the cluster's default file system. */
  def qualified(path: String, hadoop: Configuration): String =
    Option.unless(Store.hasScheme(path))(Location(path, hadoop)).filterNot(_.isLocal).fold(path) { location =>
      location.fileSystem.makeQualified(location.path).toString + (if (path.endsWith("/")) "/" else "")
    }

  def find(path: String, hadoop: => Configuration): Option[Entry] =
    WriteError.explaining(path)(Store.of(path, hadoop).find(Location.plain(path)))

  /** Why a file, or a folder of the files that `owns` matches, may not replace what is at a path. */
  def obstacleAt(store: Store, path: String, owns: Option[String]): Option[InputError] =
    (store.find(path).map(_.isFolder), owns) match {
      case (Some(true), None) => Some(WriteError(path, "EISDIR"))
      case (Some(false), Some(_)) => Some(WriteError(path, "ENOTDIR"))
      case (Some(true), Some(pattern)) =>
        store.files(path).find(!_.matches(pattern)).map { other =>
          new InputError(
            s"Cannot write $path: that folder holds $other, which is not part of such an output and would be lost. " +
              "Move it, or choose another path."
          )
        }
      case _ => None
    }

  /** Changes when any of the files does. */
  def versionOf(store: Store, folder: String, names: Seq[String]): String = {
    val text = store.inLanes(names)(name => s"$name ${store.find(s"$folder/$name")}").mkString("\n")
    HexFormat.of.formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)))
  }

  private def inFolder(folder: String, name: String): String =
    if (Store.hasScheme(folder)) s"${folder.replaceAll("/+$", "")}/$name" else LocalPath.join(folder, name)

  /** The root of Azure's container has the container's name. */
  private def nameOf(folder: String): String =
    if (Store.hasScheme(folder)) Store.name(folder.replaceAll("/+$", "").replaceFirst("^([^/]*//[^/]*)@[^/]*$", "$1"))
    else LocalPath.name(folder)
}
