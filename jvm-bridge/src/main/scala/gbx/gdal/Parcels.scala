package gbx.gdal

import java.io.{File, IOException, OutputStream}
import java.nio.channels.FileChannel
import java.nio.charset.StandardCharsets.ISO_8859_1
import java.nio.file.LinkOption.NOFOLLOW_LINKS
import java.nio.file.StandardOpenOption.{CREATE, WRITE}
import java.nio.file.attribute.PosixFilePermissions
import java.nio.file.{Files, Path, Paths}
import java.security.{DigestInputStream, MessageDigest}
import java.util.zip.ZipFile
import java.util.{HexFormat, Locale}

import scala.jdk.CollectionConverters._
import scala.util.{Try, Using}

import com.sun.security.auth.module.UnixSystem
import gbx.InputError
import org.apache.commons.io.FileUtils
import org.apache.spark.SparkFiles

/** Unpacks the zips of GDAL that the client has sent, once for each machine. It is the twin of the Python adapter's
  * `parcels.py`, with the same folders and the same lock.
  */
object Parcels {
  private val OwnerOnly = PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------"))
  private val WritableByOthers = Integer.parseInt("22", 8)
  private val Sticky = Integer.parseInt("1000", 8)

  lazy val platform: String = {
    val system = sys.props("os.name").toLowerCase(Locale.ROOT) match {
      case name if name.startsWith("mac") => "darwin"
      case name if name.startsWith("windows") => "win32"
      case name => name
    }
    val processor = Map("amd64" -> "x64", "x86_64" -> "x64", "aarch64" -> "arm64").withDefault(identity)
    val isMusl = Try(Files.readString(Paths.get("/proc/self/maps"), ISO_8859_1)).toOption.exists(_.contains("ld-musl"))
    s"$system-${processor(sys.props("os.arch"))}${if (isMusl) "-musl" else ""}"
  }

  /** The folder of a parcel, if the client has sent it for this platform. */
  def folderOf(parcel: String): Option[File] =
    uploads.find(_.getName.matches(s"[0-9a-f]{16}-$parcel-[0-9.]+-$platform\\.zip")).map { zip =>
      try unpack(zip, privateFolder(sys.env.get("GBX_WORKER_DIR").filter(_.nonEmpty))).toFile
      catch {
        case error: IOException =>
          throw new InputError(
            s"Cannot unpack ${zip.getName} on a worker: ${error.getMessage}. " +
              "Set GBX_WORKER_DIR there to a folder with 300 MB free."
          )
      }
    }

  /** Each session's files are in a folder named by its id, which the path of a session's JAR has too. A JAR on the
    * class path serves them all.
    */
  private def uploads: Seq[File] = {
    def inside(folder: File): Seq[File] = Option(folder.listFiles).toSeq.flatten
    val sessions = Try(new File(SparkFiles.getRootDirectory())).toOption.toSeq.flatMap(inside).filter(_.isDirectory)
    val jar = Option(getClass.getProtectionDomain.getCodeSource).map(_.getLocation).mkString
    sessions.find(session => jar.contains(s"/${session.getName}/")).fold(sessions)(Seq(_)).flatMap(inside)
  }

  /** The file's lock keeps other processes out. A literal is one object in the whole JVM, and so keeps other sessions.
    */
  private[gdal] def unpack(zip: File, into: Path): Path = "gbx.parcels".synchronized {
    val folder = into.resolve(zip.getName.stripSuffix(".zip"))
    Using.resources(new ZipFile(zip), FileChannel.open(Paths.get(s"$folder.lock"), CREATE, WRITE)) { (archive, lock) =>
      lock.lock()
      val isWhole = archive.entries.asScala.forall { member =>
        val file = folder.resolve(member.getName).toFile
        file.isFile && file.length == member.getSize
      }
      if (!isWhole) {
        if (!zip.getName.startsWith(digest(zip).take(16)))
          throw new InputError(s"${zip.getName} was damaged on its way to a worker. Run the job again.")
        extract(archive, folder)
      }
    }
    folder
  }

  private def extract(archive: ZipFile, folder: Path): Unit = {
    val partial = Paths.get(s"$folder.partial")
    FileUtils.deleteQuietly(partial.toFile)
    try {
      for (member <- archive.entries.asScala) {
        val file = partial.resolve(member.getName).normalize
        if (!file.startsWith(partial)) throw new IOException(s"${member.getName} lies outside it")
        Files.createDirectories(file.getParent)
        Using.resource(archive.getInputStream(member))(Files.copy(_, file))
        Files.setPosixFilePermissions(file, OwnerOnly.value)
      }
      FileUtils.deleteQuietly(folder.toFile)
      Files.move(partial, folder)
    } finally FileUtils.deleteQuietly(partial.toFile)
  }

  private def digest(file: File): String = {
    val hash = MessageDigest.getInstance("SHA-256")
    Using.resource(new DigestInputStream(Files.newInputStream(file.toPath), hash))(
      _.transferTo(OutputStream.nullOutputStream)
    )
    HexFormat.of.formatHex(hash.digest)
  }

  private def number(path: Path, name: String): Int =
    Files.getAttribute(path, s"unix:$name", NOFOLLOW_LINKS).asInstanceOf[Int]

  /** A container may run as a user that has no name, of whom Java knows nothing else. macOS has no `/proc`. */
  private lazy val user: Int =
    Try(number(Paths.get("/proc/self").toRealPath(), "uid")).getOrElse(new UnixSystem().getUid.toInt)

  private[gdal] def privateFolder(chosen: Option[String]): Path = {
    val parents = chosen.fold(Seq("/var/tmp", "/tmp", sys.props("java.io.tmpdir")).distinct)(Seq(_))
    parents.iterator
      .map(Paths.get(_).toAbsolutePath.resolve(s"gbx-connect-$user"))
      .find(folder =>
        Try(isPrivate(Files.createDirectories(folder, OwnerOnly)) && runsPrograms(folder)).getOrElse(false)
      )
      .getOrElse {
        throw new InputError(
          s"A worker has no folder to unpack Node or GDAL in: in ${parents.mkString(" and ")} it cannot have one that " +
            "is private, writable and allowed to hold programs. Set GBX_WORKER_DIR there to one that will do."
        )
      }
  }

  /** Whoever may write to the folder above it could put another in its place, unless that one is sticky. */
  private def isPrivate(folder: Path): Boolean = {
    val above = folder.getParent.toRealPath()
    val isGuarded = (number(above, "mode") & WritableByOthers) == 0 || (number(above, "mode") & Sticky) != 0
    val isOwn = Files.isDirectory(folder, NOFOLLOW_LINKS) && number(folder, "uid") == user
    isOwn && (number(folder, "mode") & WritableByOthers) == 0 && isGuarded && Set(0, user)(number(above, "uid"))
  }

  /** A file system may be mounted with noexec. */
  private def runsPrograms(folder: Path): Boolean = {
    val trial = folder.resolve("trial")
    FileChannel.open(trial, java.util.Set.of(CREATE, WRITE), OwnerOnly).close()
    Files.isExecutable(trial)
  }
}
