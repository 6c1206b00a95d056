package gbx.pmtiles

import java.nio.ByteBuffer
import java.nio.channels.FileChannel
import java.nio.file.StandardCopyOption.ATOMIC_MOVE
import java.nio.file.StandardOpenOption.{CREATE_NEW, READ, WRITE}
import java.nio.file.attribute.{BasicFileAttributes, FileTime}
import java.nio.file.{FileAlreadyExistsException, Files, NoSuchFileException}
import java.time.Instant

import scala.util.Using

import gbx.pmtiles.PendingFile._

/** A pending file on this machine, which takes the target's name in one step. `path` is kept as given for messages. */
private[pmtiles] final class LocalPendingFile(path: String, overwrite: Boolean) extends PendingFile {
  private val target = LocalPath(path).normalize
  private val folder = Option(target.getParent).getOrElse(target)
  private val scratch = folder.resolve(newScratchName())
  private var channel = Option.empty[FileChannel]
  private var heartbeat = Option.empty[Heartbeat]

  abortOnFailure(path) {
    checkTarget()
    makeFolder()
    reclaimAbandoned()
    channel = Some(FileChannel.open(scratch, CREATE_NEW, WRITE))
    heartbeat = Some(new Heartbeat(() => Files.setLastModifiedTime(scratch, FileTime.from(Instant.now))))
  }

  override def write(bytes: ByteBuffer, position: Long): Unit = abortOnFailure(path)(writeAll(open, bytes, position))

  override def commit(): Unit = {
    abortOnFailure(path) {
      Using.resource(open)(_.force(true))
      channel = None
      checkTarget()
      if (overwrite) Files.move(scratch, target, ATOMIC_MOVE) else moveToFreeName()
    }
    heartbeat.foreach(_.close())
    ifPossible(Using.resource(FileChannel.open(folder, READ))(_.force(true)))
  }

  override def abort(): Unit = {
    ifPossible(channel.foreach(_.close()))
    channel = None
    ifPossible(Files.delete(scratch))
    heartbeat.foreach(_.close())
  }

  private def open: FileChannel = channel.getOrElse(throw finished(path))

  private def checkTarget(): Unit =
    try {
      if (Files.readAttributes(target, classOf[BasicFileAttributes]).isDirectory) throw WriteError(path, "EISDIR")
      if (!overwrite) throw WriteError(path, "EEXIST")
    } catch { case _: NoSuchFileException => }

  /** Some releases of Java refuse a link to a folder as they do a file, and all say that it "already exists". */
  private def makeFolder(): Unit =
    try Files.createDirectories(folder)
    catch {
      case _: FileAlreadyExistsException =>
        if (!Files.isDirectory(folder)) throw WriteError(path, if (Files.exists(folder)) "ENOTDIR" else "ENOENT")
    }

  /** Unlike a rename, a link fails if the name is taken. Where there are no links, an empty file claims the name. */
  private def moveToFreeName(): Unit =
    if (ifPossible(Files.createLink(target, scratch))) ifPossible(Files.delete(scratch))
    else {
      Files.createFile(target)
      try Files.move(scratch, target, ATOMIC_MOVE)
      catch {
        case error: Throwable =>
          ifPossible(Files.delete(target))
          throw error
      }
    }

  private def reclaimAbandoned(): Unit = ifPossible {
    Using.resource(Files.list(folder)) { files =>
      files.filter(file => isScratchName(file.getFileName.toString)).forEach { file =>
        def silence = System.currentTimeMillis - Files.getLastModifiedTime(file).toMillis
        ifPossible(if (silence > Heartbeat.Silence.toMillis) Files.delete(file))
      }
    }
  }
}
