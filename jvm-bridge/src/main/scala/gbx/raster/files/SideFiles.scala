package gbx.raster.files

import java.io.IOException
import java.util.Locale

import scala.collection.mutable
import scala.util.Using

import com.sun.jna.{Library, Pointer}
import gbx.InputError
import gbx.catalogue.Catalogue
import gbx.gdal.{RasterGdal, Reports, SpatialReference}
import gbx.raster.Raster
import gbx.stores.{AnyFile, StoreError}
import gbx.vector.files.FileNames

/** Asking GDAL takes longer than reading a small GeoTIFF, so one look at the folder rules most files out. */
private final class SideFiles {
  private val stems = mutable.Map.empty[String, Option[Set[String]]]

  def mayExist(path: String): Boolean = {
    val folder = path.take(path.lastIndexOf('/') + 1)
    stems.getOrElseUpdate(folder, stemsIn(folder)).forall(_(stemOf(path)))
  }

  private def stemsIn(folder: String): Option[Set[String]] =
    AnyFile
      .namesIn(folder)
      .map(_.filter(name => Catalogue.sideFileEndings(FileNames.extension(name))).map(stemOf).toSet)

  private def stemOf(path: String): String = FileNames.last(path).takeWhile(_ != '.').toLowerCase(Locale.ROOT)
}

/** The files beside a raster that say something of it. */
private object SideFiles {
  private trait Functions extends Library {
    def GDALGetFileList(dataset: Pointer): Pointer
    def CSLDestroy(list: Pointer): Unit
  }

  private lazy val c = RasterGdal.functions[Functions]

  /** Whether GDAL takes anything from other files. Overviews only repeat what the file has. */
  def leansOnOthers(raster: Raster): Boolean =
    Option(Reports.watched(_ => c.GDALGetFileList(raster.handle))).exists { list =>
      try list.getStringArray(0, "UTF-8").count(FileNames.extension(_) != ".ovr") > 1
      finally c.CSLDestroy(list)
    }

  /** As WKT. Most of GDAL's raster drivers pass a `.prj` by. */
  def crsBeside(path: String): Option[String] =
    Seq(".prj", ".PRJ").map(FileNames.withoutExtension(path) + _).find(AnyFile.exists).map { file =>
      try {
        val text = new String(AnyFile.content(file), "UTF-8").stripPrefix("\ufeff")
        Using.resource(SpatialReference.parse(text))(_.wkt("WKT2_2019"))
      } catch {
        case error: StoreError => throw error
        case _: InputError | _: IOException =>
          throw new InputError(s"$file cannot be read as a CRS. It should hold WKT.")
      }
    }
}
