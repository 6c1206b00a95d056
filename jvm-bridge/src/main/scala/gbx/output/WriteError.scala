package gbx.output

import java.io.{FileNotFoundException, IOException, InterruptedIOException, UncheckedIOException}
import java.net.SocketTimeoutException
import java.nio.channels.ClosedByInterruptException
import java.nio.file.{AccessDeniedException, FileAlreadyExistsException, FileSystemException, NoSuchFileException}

import gbx.InputError
import org.apache.hadoop.{fs, security}

/** An object store's failure, in words that can follow the name of any file. */
private final class StoreFailure(words: String) extends RuntimeException(words)

/** It names its file, and is no fault of whatever was being worked on, so nothing is put in front of it. */
final class WriteError private (message: String) extends InputError(message) {
  override protected def within(context: String): InputError = this
}

/** Says why a file cannot be written, by the operating system's code for the cause, such as ENOSPC. */
object WriteError {
  private val NoPermission = "permission is denied. Write to a folder that you may change."

  private val Causes = Map(
    "EEXIST" -> "it already exists. Overwrite it, or choose another path.",
    "EISDIR" -> "it is a folder. Give the path of a file.",
    "ENOTDIR" -> "part of its path is a file, not a folder. Choose another path.",
    "ENOENT" -> "its folder cannot be made, or was removed or emptied during the write. Check the path and try again.",
    "ENAMETOOLONG" -> "its name is too long. Choose a shorter one.",
    "ENOSPC" -> "the disk is full. Free some space, or write to another disk.",
    "EDQUOT" -> "the disk quota is used up. Free some space, or write to another disk.",
    "EFBIG" -> "it would be larger than a file may be there. Write to another disk, or raise the limit.",
    "EROFS" -> "the file system is read-only. Write to another disk.",
    "EACCES" -> NoPermission,
    "EPERM" -> NoPermission
  )

  /** Java keeps only the C library's words for most codes. Words that are not here are passed on as they are. */
  private val Codes = Seq(
    "Is a directory" -> "EISDIR",
    "Not a directory" -> "ENOTDIR",
    "File name too long" -> "ENAMETOOLONG",
    "No space left on device" -> "ENOSPC",
    "Disk quota exceeded" -> "EDQUOT",
    "Disc quota exceeded" -> "EDQUOT",
    "File too large" -> "EFBIG",
    "Read-only file system" -> "EROFS",
    "Permission denied" -> "EACCES",
    "Operation not permitted" -> "EPERM",
    "Input/output error" -> "EIO",
    "Too many levels of symbolic links" -> "ELOOP",
    "Too many open files in system" -> "ENFILE",
    "Too many open files" -> "EMFILE",
    "Device or resource busy" -> "EBUSY",
    "Invalid argument" -> "EINVAL"
  )

  def apply(path: String, code: String): InputError = {
    val cause = Causes.getOrElse(code, s"the system reports $code. Check the disk, or choose another path.")
    new WriteError(s"Cannot write $path: $cause")
  }

  /** A file system's failure as an `InputError`. Any other error, and an interrupt, stays as it is. */
  private def explain(path: String, error: Throwable): Throwable = error match {
    case timeout: SocketTimeoutException => apply(path, code(timeout))
    case _: ClosedByInterruptException | _: InterruptedIOException => error
    case failure: IOException => apply(path, code(failure))
    case _ => error
  }

  def explaining[A](path: String)(work: => A): A =
    try explainingDisk(path)(work)
    catch { case failure: StoreFailure => throw new WriteError(s"Cannot write $path: ${failure.getMessage}") }

  def explainingDisk[A](path: String)(work: => A): A =
    try work
    catch {
      case error: UncheckedIOException => throw explain(path, error.getCause)
      case error: IOException => throw explain(path, error)
    }

  private def code(error: IOException): String = error match {
    case _: FileAlreadyExistsException | _: fs.FileAlreadyExistsException => "EEXIST"
    case _: NoSuchFileException => "ENOENT"
    case _: FileNotFoundException =>
      // The streams of java.io give this for any file that they cannot open, with the cause in brackets.
      Codes
        .collectFirst { case (words, code) if s"${error.getMessage}".endsWith(s"($words)") => code }
        .getOrElse("ENOENT")
    case _: AccessDeniedException | _: security.AccessControlException => "EACCES"
    case _: fs.ParentNotDirectoryException => "ENOTDIR"
    case _: fs.ClusterStorageCapacityExceededException => "EDQUOT"
    case failure: FileSystemException if failure.getReason != null => codeOf(failure.getReason)
    case _ => codeOf(Option(error.getMessage).getOrElse(error.getClass.getSimpleName))
  }

  private def codeOf(reason: String): String =
    Codes.collectFirst { case (words, code) if reason.startsWith(words) => code }.getOrElse(reason.takeWhile(_ != '\n'))
}
