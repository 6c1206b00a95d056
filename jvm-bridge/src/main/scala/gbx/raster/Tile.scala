package gbx.raster

import java.nio.file.{Files, Path}

import scala.collection.immutable.VectorMap
import scala.util.Using

import gbx.InputError
import gbx.columns.Value
import gbx.gdal.RasterGdal
import gbx.output.LocalPath
import gbx.stores.{Location, Mounts, StoreError, StoreView, Stores}

/** A raster as one value of a row. As a kernel's argument it is opened on first need, and closed after the call.
  *
  * @param content
  *   a file's path, or its bytes
  */
final class Tile(
    val content: Either[String, Array[Byte]],
    val cellid: Option[Long] = None,
    val metadata: Map[String, String] = Map.empty
) extends AutoCloseable {
  private var opened = Option.empty[Raster]

  def raster: Raster = opened.getOrElse {
    val fresh = content.fold(
      path => Raster.openFile(found(path).path, path),
      Raster.fromBytes(_, metadata.getOrElse("extension", ""), metadata.getOrElse("sourcePath", "the tile"))
    )
    opened = Some(fresh)
    fresh
  }

  /** Only the want of GDAL is an error, or a store that cannot say whether it has the file. */
  def opens: Boolean = {
    RasterGdal.require("opening a raster")
    try raster != null
    catch {
      case error: StoreError if !error.failure.contains("missing") => throw error
      case _: InputError => false
    }
  }

  /** Its file as it is. */
  def copyTo(path: Path): Unit = content match {
    case Right(bytes) => Files.write(path, bytes): Unit
    case Left(address) if Stores.isAddress(address) => StoreView.using(_.open(address).copyTo(path))
    case Left(file) => Files.copy(LocalPath(found(file).path), path): Unit
  }

  /** Of the file, not of its pixels. */
  def byteLength: Long = content.fold(found(_).size, _.length.toLong)

  /** A raster made from this one, as a tile with its cell and its metadata. This closes that raster. */
  def derive(made: Raster, cell: Option[Long] = cellid, more: Seq[(String, String)] = Nil): Array[Any] = {
    val bytes = Using.resource(made)(Encode.asGeoTiff)
    Tile.row(cell, bytes, Tile.metadataOf("GTiff", ".tif", bytes.length.toLong, metadata.toSeq ++ more))
  }

  override def close(): Unit = {
    opened.foreach(_.close())
    opened = None
  }

  /** Only the absolute path of something that exists reaches GDAL, which takes other names for services. */
  private def found(path: String): Tile.Found =
    if (Stores.isAddress(path)) Tile.Found(path, StoreView.using(_.open(path).size))
    else {
      val mounted = Mounts.pathOf(path)
      val file = Some(LocalPath(Location.plain(mounted))).filter(Files.exists(_)).getOrElse {
        throw new InputError(s"$mounted: no such file. The path must exist where Spark runs.")
      }
      Tile.Found(LocalPath.text(file), Files.size(file))
    }
}

object Tile {
  private final case class Found(path: String, size: Long)

  /** These describe the bytes, so a tile made from another does not inherit them. */
  private val OfTheBytes = Set("driver", "format", "extension", "size")

  def metadataOf(driver: String, extension: String, size: Long, others: Seq[(String, String)]): Map[String, String] =
    VectorMap("driver" -> driver, "extension" -> extension, "size" -> size.toString) ++
      others.filterNot { case (key, _) => OfTheBytes(key) }

  /** As a kernel gives it. */
  def row(cellid: Option[Long], content: AnyRef, metadata: Map[String, String]): Array[Any] =
    Array(cellid.orNull[Any], content, metadata)

  /** Opens the header, to check it. A `driver` only labels the tile. */
  def of(content: Either[String, Array[Byte]], driver: Option[String]): Array[Any] = {
    val found = Using.resource(new Tile(content))(_.raster.driver)
    val source = content.swap.toSeq.map("sourcePath" -> _)
    row(
      None,
      content.merge,
      metadataOf(driver.getOrElse(found), Encode.extensionFor(found), content.fold(_ => -1L, _.length.toLong), source)
    )
  }

  /** From the struct, or from its `raster` alone if that is BINARY. None where that is NULL. */
  def from(value: Value): Option[Tile] = {
    def refuse = throw new InputError(
      s"expected a tile, a STRUCT of cellid, raster and metadata, not ${value.description}."
    )
    value match {
      case Value.Binary(bytes) => Some(new Tile(Right(bytes)))
      case struct: Value.Struct =>
        val content = struct.get("raster") match {
          case Some(Value.Null) => None
          case Some(Value.Binary(bytes)) => Some(Right(bytes))
          case Some(path: Value.Text) => Some(Left(path.string))
          case _ => refuse
        }
        val entries = struct.get("metadata").collect { case Value.Dictionary(all) => all }.getOrElse(Nil)
        val texts = entries.collect { case (key: Value.Text, text: Value.Text) => key.string -> text.string }
        content.map(new Tile(_, struct.get("cellid").collect { case Value.Whole(cell) => cell }, VectorMap.from(texts)))
      case _ => refuse
    }
  }
}
