package gbx.stores

import java.nio.file.Files

import scala.util.{Try, Using}

import gbx.output.{Disk, LocalPath}
import gbx.vector.files.FileNames

/** What is asked of a file in one step, by its absolute path or its address in an object store. */
object AnyFile {
  def exists(path: String): Boolean =
    if (Stores.isAddress(path)) StoreView.unlessDenied(StoreView.using(_.entry(path))).flatten.isDefined
    else Files.exists(LocalPath(path))

  /** Fewer bytes only where the file has fewer. */
  def head(path: String, length: Int): Array[Byte] =
    if (Stores.isAddress(path)) StoreView.using { view =>
      val file = view.open(path)
      val bytes = new Array[Byte](file.size.min(length.toLong).toInt)
      file.readInto(bytes, 0, 0, bytes.length)
      bytes
    }
    else Using.resource(Files.newInputStream(LocalPath(path)))(_.readNBytes(length))

  def content(path: String): Array[Byte] =
    if (Stores.isAddress(path)) head(path, Int.MaxValue) else Files.readAllBytes(LocalPath(path))

  /** None for a folder that may not be listed. */
  def namesIn(folder: String): Option[Seq[String]] =
    if (Stores.isAddress(folder)) StoreView.unlessDenied(StoreView.using(_.list(folder)).map(_.getPath.getName))
    else Try(Disk.children(LocalPath(folder)).map(file => FileNames.last(LocalPath.text(file)))).toOption
}
