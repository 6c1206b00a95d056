package gbx.raster.files

import java.nio.file.{Files, Path}

import scala.util.Using

import gbx.InputError
import gbx.output.{Disk, LocalPath, Workspace}
import gbx.raster.{Encode, Programs, Tile}
import gbx.vector.files.FileNames

/** A tile as a file, with any side files that its format needs. */
object TileWriter {

  /** From the catalogue's `RasterWriteSettings` to its `WrittenRaster`. Bytes that are already in the format are kept
    * as they are.
    */
  def apply(tile: Tile, name: Option[String], workspace: Workspace, settings: ujson.Value): ujson.Value = {
    val raster = tile.raster
    val asked = settings.obj.get("driver").map(_.str).toSeq ++ Seq("driver", "format").flatMap(tile.metadata.get)
    val driver = Choices.driverNamed(asked.find(_.nonEmpty).getOrElse("GTiff"))
    val ending = settings.obj.get("ending").fold(Encode.extensionFor(driver))(_.str)
    val folder = Disk.randomId()
    val place = Files.createDirectory(workspace.file(folder))
    val path = workspace.file(s"$folder/tile$ending")

    // Other programs do not know a CRS in a tag, so it goes to a side file.
    val needsEncoding = CreationOptions.isTiff(driver) &&
      (CreationOptions.StorageKeys.exists(tile.metadata.contains) || raster.taggedCrs.isDefined)
    val isAsWanted = raster.driver == driver && !needsEncoding
    if (isAsWanted && (tile.content.isRight || raster.bandCount == 0)) tile.copyTo(path)
    else encodeInto(path, tile, driver)

    val files = Disk.children(place)
    val names = files.map(file => FileNames.last(LocalPath.text(file))).sorted
    val isPlain = names.contains(s"tile$ending") && files.forall(Files.isRegularFile(_))
    if (!isPlain || !names.forall(_.startsWith("tile")) || driver == "VRT")
      throw new InputError(s"$driver does not keep a raster in a file of its own. Choose another driver.")
    ujson.Obj(
      "name" -> name.fold[ujson.Value](ujson.Null)(ujson.Str(_)),
      "folder" -> folder,
      "ending" -> ending,
      "sideEndings" -> names.map(_.stripPrefix("tile")).filter(_ != ending)
    )
  }

  private def encodeInto(path: Path, tile: Tile, driver: String): Unit = {
    val tags = tile.metadata.toSeq ++ tile.cellid.map("CELL" -> _.toString)
    val crs = tile.raster.taggedCrs.toSeq.flatMap(_ => Seq("-a_srs", tile.raster.crs))
    val args = crs ++ tags.flatMap { case (key, value) => Seq("-mo", s"RASTERX_$key=$value") }
    Using.resource(Programs.translate(tile.raster, args)) { tagged =>
      val options = CreationOptions(tile.raster, driver, tile.metadata)
      Encode.writeCopy(tagged, driver, LocalPath.text(path), options, isStrict = true)
    }
  }
}
