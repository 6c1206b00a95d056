package gbx.stores

import java.util.Locale

import scala.jdk.CollectionConverters._

import gbx.catalogue.Catalogue
import org.apache.hadoop.conf.Configuration
import org.apache.spark.SparkEnv
import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.internal.SQLConf

/** Hadoop's configuration with a job's store options, on its way to tasks. Only what differs from Hadoop's defaults
  * travels, which is quick. It holds credentials, so a plan shows nothing of it.
  */
final class HadoopSettings private (private val values: Map[String, String]) extends Serializable {
  @transient lazy val configuration: Configuration = {
    val made = new Configuration(HadoopSettings.defaults)
    for ((name, value) <- Catalogue.stores.defaults ++ ofAzureVariables ++ values) made.set(name, value)
    made
  }

  /** Spark takes equal plans to give equal rows, and with other options a path may be another file. */
  override def equals(other: Any): Boolean = other match {
    case settings: HadoopSettings => settings.ofFiles == ofFiles
    case _ => false
  }

  override def hashCode: Int = ofFiles.hashCode

  override def toString: String = "files"

  /** Azure's connector, unlike the others, does not look at the environment. */
  private def ofAzureVariables: Map[String, String] =
    Seq("TENANT_ID", "CLIENT_ID", "CLIENT_SECRET").flatMap(name => sys.env.get(s"AZURE_$name")) match {
      case Seq(tenant, client, secret) if !values.keys.exists(_.startsWith("fs.azure.account.")) =>
        val authority = sys.env.getOrElse("AZURE_AUTHORITY_HOST", "https://login.microsoftonline.com").stripSuffix("/")
        Map(
          "fs.azure.account.auth.type" -> "OAuth",
          "fs.azure.account.oauth.provider.type" -> "org.apache.hadoop.fs.azurebfs.oauth2.ClientCredsTokenProvider",
          "fs.azure.account.oauth2.client.endpoint" -> s"$authority/$tenant/oauth2/token",
          "fs.azure.account.oauth2.client.id" -> client,
          "fs.azure.account.oauth2.client.secret" -> secret
        )
      case _ => Map.empty
    }

  private def ofFiles = values.filter { case (name, _) => name.startsWith("fs.") }
}

object HadoopSettings {
  private lazy val defaults = {
    val loaded = new Configuration()
    loaded.size(): Unit
    loaded
  }

  def isStoreOption(name: String): Boolean = name.matches("(?i)fs\\.(s3a?|azure|gs)\\..*")

  /** On the driver. Of `options`, only the stores' count. */
  def apply(spark: SparkSession, options: Iterable[(String, String)] = Nil): HadoopSettings = {
    val ofJob = options.collect { case (name, value) if isStoreOption(name) => name.toLowerCase(Locale.ROOT) -> value }
    new HadoopSettings(changed(spark.sessionState.newHadoopConf()) ++ ofSession(spark.sessionState.conf) ++ ofJob)
  }

  /** For a function, which has no options: the executor's own configuration, and the session's store options. */
  def ofTask: HadoopSettings = {
    val ofSpark = Option(SparkEnv.get).toSeq.flatMap(_.conf.getAllWithPrefix("spark.hadoop."))
    val endpoint = sys.env.get("AWS_ENDPOINT_URL").map("fs.s3a.endpoint" -> _)
    new HadoopSettings(endpoint.toMap ++ changed(defaults) ++ ofSpark ++ ofSession(SQLConf.get))
  }

  private def ofSession(conf: SQLConf): Map[String, String] =
    ujson.read(conf.getConfString(Catalogue.stores.sessionOptions, "{}")).obj.view.mapValues(_.str).toMap

  private def changed(hadoop: Configuration): Map[String, String] = {
    def isDefault(name: String) = Option(hadoop.getPropertySources(name)).exists(_.forall(_.endsWith("-default.xml")))
    hadoop.iterator.asScala.filterNot(entry => isDefault(entry.getKey)).map(e => e.getKey -> e.getValue).toMap
  }
}
