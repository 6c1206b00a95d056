package gbx.vector.files

import gbx.files.Location
import gbx.vector.text.Spelling
import org.apache.hadoop.conf.Configuration

/** A path in the user's spelling, which means the same file in any process.
  *
  * @param origin
  *   the scheme and authority, or nothing for a local path or one on the default file system
  * @param localFolder
  *   for a local path, the working folder of the process that listed it
  */
final case class Address(origin: String, path: String, localFolder: Option[String]) {

  /** What messages call it. */
  def shown: String = origin + path

  def name: String = FileNames.last(path)

  def /(child: String): Address = copy(path = FileNames.normalized(s"$path/$child"))

  def parent: Address = copy(path = path.lastIndexOf('/') match {
    case -1 => "."
    case slash => path.take(slash.max(1))
  })

  def location(hadoop: Configuration): Location = {
    val text = localFolder.fold(shown)(folder => if (path.startsWith("/")) s"file://$path" else s"file://$folder/$path")
    Location(text, hadoop)
  }
}

object Address {
  private val WithOrigin = "(?s)(?i)([a-z][a-z0-9+.-]+:(?://[^/]*|(?=/)))(.*)".r

  def apply(text: String, hadoop: Configuration): Address = text match {
    case _ if Location(text, hadoop).isLocal => Address("", Location.plain(text), Some(sys.props("user.dir")))
    case WithOrigin(origin, path) => Address(origin, if (path.isEmpty) "/" else path, None)
    case _ => Address("", text, None)
  }
}

/** The parts of paths, whether of files or of zip members. */
private[vector] object FileNames {
  def last(path: String): String = path.drop(path.lastIndexOf('/') + 1)

  /** In lower case, with its dot. */
  def extension(path: String): String = Spelling.lower(path.drop(withoutExtension(path).length))

  def withoutExtension(path: String): String = {
    val dot = path.lastIndexOf('.')
    if (dot > path.lastIndexOf('/') + 1) path.take(dot) else path
  }

  def normalized(path: String): String = {
    val isAbsolute = path.startsWith("/")
    val reversed = path.split('/').foldLeft(List.empty[String]) {
      case (kept, "" | ".") => kept
      case (folder :: above, "..") if folder != ".." => above
      case (Nil, "..") if isAbsolute => Nil
      case (kept, segment) => segment :: kept
    }
    if (reversed.isEmpty && !isAbsolute) "." else reversed.reverse.mkString(if (isAbsolute) "/" else "", "/", "")
  }
}
