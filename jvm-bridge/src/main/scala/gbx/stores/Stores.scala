package gbx.stores

import java.io.{FileNotFoundException, IOException, InterruptedIOException}
import java.net.{ConnectException, NoRouteToHostException, SocketTimeoutException, URI, UnknownHostException}
import java.nio.file.AccessDeniedException
import java.util.Locale

import scala.jdk.CollectionConverters._
import scala.util.Try

import gbx.InputError
import gbx.catalogue.Catalogue
import org.apache.hadoop.conf.Configuration
import org.apache.hadoop.fs.{FileSystem, Path}
import org.apache.hadoop.util.ReflectionUtils

/** `failure` is one of the catalogue's, where it is known. */
final class StoreError(message: String, val failure: Option[String]) extends InputError(message)

/** Object stores through Hadoop's connectors, and their failures in the words that both tiers use. */
object Stores {
  private val Parts = "(?s)([A-Za-z0-9]+)://([^/]*)(.*)".r
  private val Secret = "(?i).*(key|secret|token|password)(\\..*\\.dfs\\..*)?".r
  private val HadoopsOwnGcs = "org.apache.hadoop.fs.gs.GoogleHadoopFileSystem"
  private val Remembered = 32

  /** Hadoop's own cache knows a file system by its bucket alone, so it would lend one job's credentials to the next. */
  private var recent = Vector.empty[((URI, Map[String, String]), FileSystem)]

  def isAddress(text: String): Boolean = !text.startsWith("/") && (text match {
    case Parts(scheme, _, _) => Catalogue.stores.connector(scheme).isDefined
    case _ => false
  })

  def locate(address: String, hadoop: Configuration): Location = {
    val path = pathOf(address)
    Location(worded(address)(fileSystem(address, path.toUri.resolve("/"), hadoop)), path)
  }

  def pathOf(address: String): Path = address match {
    case Parts(written, authority, key) =>
      val scheme = written.toLowerCase(Locale.ROOT)
      if (!authority.matches(if (scheme == "abfss") "[^@]+@[^@]+" else "[^@]+")) throw failure(address, "address")
      new Path(scheme, authority, if (key.isEmpty) "/" else key.replaceAll("/+", "/"))
    case _ => throw failure(address, "address")
  }

  /** `kind` is one of the catalogue's. */
  def failure(address: String, kind: String): InputError =
    new StoreError(s"$address: ${Catalogue.stores.failures(kind)}", Some(kind))

  /** Connectors throw unchecked exceptions too. A cancellation passes through. */
  def worded[A](address: String)(operation: => A): A =
    try operation
    catch {
      case error: InputError => throw error
      case cancelled: InterruptedIOException if cancelled.getClass == classOf[InterruptedIOException] => throw cancelled
      case error @ (_: IOException | _: RuntimeException) =>
        val causes = Iterator.iterate[Throwable](error)(_.getCause).takeWhile(_ != null).take(20).toSeq
        throw causes.reverseIterator.flatMap(kindOf).nextOption() match {
          case Some(kind) => failure(address, kind)
          case None =>
            val told =
              (Seq(error, causes.last) ++ causes.last.getSuppressed.take(1)).map(cause => s"${cause.getMessage}")
            new StoreError(s"$address: the store failed (${withoutSecrets(told.distinct.mkString(": "))}).", None)
        }
    }

  private def kindOf(error: Throwable): Option[String] = {
    def says(signs: String) = signs.r.findFirstIn(s"${error.getClass.getSimpleName} ${error.getMessage}").isDefined
    Option(error).collect {
      case _ if says("^(UnknownStore|NoSuchBucket)Exception|(Filesystem|Container)NotFound") => "bucket"
      case _ if says("^RemoteFileChangedException|PreconditionFailed|ConditionNotMet") => "changed"
      case _: ConnectException | _: UnknownHostException | _: NoRouteToHostException => "unreachable"
      case _: SocketTimeoutException => "unreachable"
      case _: AccessDeniedException => "denied"
      case _ if says("^(NoAuthWithAWS|NoAwsCredentials|KeyProvider|TokenAccessProvider)Exception") => "denied"
      case _ if says("ExpiredToken|InvalidToken|\", 40[13], |\\b40[13] (Unauthorized|Forbidden)") => "denied"
      case _: FileNotFoundException => "missing"
    }
  }

  private def withoutSecrets(message: String): String = {
    val settings = synchronized(recent).flatMap { case ((_, settings), _) => settings }
    val secrets = settings.collect { case (Secret(_*), value) if value.length > 5 => value }
    val hidden = secrets.foldLeft(message)(_.replace(_, "***")).replaceAll("\\bsig=[^&\\s]+", "sig=***")
    hidden.trim.replaceAll("\\s+", " ").take(500).stripSuffix(".")
  }

  private def fileSystem(address: String, root: URI, hadoop: Configuration): FileSystem = {
    val key = (root, hadoop.iterator.asScala.map(e => e.getKey -> e.getValue).filter(_._1.startsWith("fs.")).toMap)
    synchronized(recent).collectFirst { case (`key`, known) => known }.getOrElse {
      val made = ReflectionUtils.newInstance(connector(address, root.getScheme, hadoop), hadoop)
      made.initialize(root, hadoop)
      // One that drops out may still be in use, so it is left to the garbage collector.
      synchronized { recent = ((key -> made) +: recent).take(Remembered) }
      made
    }
  }

  def hasConnector(scheme: String, hadoop: Configuration): Boolean = Try(connector("", scheme, hadoop)).isSuccess

  /** Hadoop is not asked for the class, since it would remember that it was missing even once it is installed. */
  private def connector(address: String, scheme: String, hadoop: Configuration): Class[_ <: FileSystem] = {
    def load(name: String): Option[Class[_ <: FileSystem]] =
      try Some(Class.forName(name, true, hadoop.getClassLoader).asSubclass(classOf[FileSystem]))
      catch { case _: ClassNotFoundException | _: NoClassDefFoundError => None }
    val names = Option(hadoop.getTrimmed(s"fs.$scheme.impl")).toSeq ++ Option.when(scheme == "gs")(HadoopsOwnGcs)
    names.flatMap(load).headOption.getOrElse {
      val name = Catalogue.stores.connector(scheme).mkString
      throw new StoreError(s"$address: the connector $name ${Catalogue.stores.connectorMissing}", None)
    }
  }
}
