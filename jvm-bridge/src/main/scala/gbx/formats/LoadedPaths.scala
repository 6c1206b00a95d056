package gbx.formats

import org.apache.spark.sql.util.CaseInsensitiveStringMap

/** What `load` was given. Spark passes one path as an option, and several as another, in JSON. */
private object LoadedPaths {
  def apply(options: CaseInsensitiveStringMap): Seq[String] =
    Option(options.get("path")).toSeq ++ Option(options.get("paths")).toSeq.flatMap(ujson.read(_).arr.map(_.str))
}
