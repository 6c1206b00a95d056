package gbx.vector.files

import gbx.stores.{Location, Stores}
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

  def isInStore: Boolean = origin.nonEmpty && Stores.isAddress(origin)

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
