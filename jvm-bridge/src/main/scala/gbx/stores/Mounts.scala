package gbx.stores

import org.apache.hadoop.conf.Configuration
import org.apache.hadoop.fs.FileSystem

/** The folders under which a worker on Databricks has the files of `dbfs:` paths. */
object Mounts {
  private val Volume = "(?s)(?i:dbfs):/*(Volumes(?:/.*)?)".r
  private val Dbfs = "(?s)(?i:dbfs):/*(.*)".r
  private val Mounted = "(?s)/(?:Volumes|dbfs)(?:/.*)?".r

  /** Any other path stays as it is. */
  def pathOf(text: String): String = text match {
    case Volume(inside) => s"/$inside"
    case Dbfs(inside) => s"/dbfs/$inside"
    case _ => text
  }

  /** There the default file system is DBFS, on which `/dbfs/a` would be another file. */
  def holds(text: String, hadoop: Configuration): Boolean =
    Mounted.matches(text) && FileSystem.getDefaultUri(hadoop).getScheme == "dbfs"
}
