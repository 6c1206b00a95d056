package gbx.raster.files

import java.nio.file.Files
import java.nio.file.attribute.BasicFileAttributes

import gbx.InputError
import gbx.output.LocalPath
import gbx.stores.{StoreView, Stores}
import gbx.vector.files.{Address, Stamp, Storage}

/** The catalogue's `ListedRaster`. */
final case class ListedRaster(
    path: String,
    stamp: String,
    bytes: Double,
    tiles: Option[Long] = None,
    damage: Option[String] = None
) {
  def json: ujson.Value = {
    val found = ujson.Obj("path" -> path, "stamp" -> stamp, "bytes" -> bytes)
    for (count <- tiles) found("tiles") = count.toDouble
    for (text <- damage) found("damage") = text
    found
  }

  /** Fails if the file has changed since it was listed. */
  private[files] def size(): Long = {
    val now =
      if (Stores.isAddress(path))
        StoreView.using(_.entry(path)).map(Storage.stampInStore).getOrElse(throw Stores.failure(path, "missing"))
      else {
        val file =
          Storage.worded(Address("", path, None))(Files.readAttributes(LocalPath(path), classOf[BasicFileAttributes]))
        Stamp(file.size, file.lastModifiedTime.toMillis)
      }
    if (now.toString == stamp) now.size
    else throw new InputError(s"$path: the file changed while it was being read. Load it again.")
  }
}

object ListedRaster {
  def from(json: ujson.Value): ListedRaster =
    ListedRaster(json("path").str, json("stamp").str, json("bytes").num, json.obj.get("tiles").map(_.num.toLong))
}
