package gbx.raster

import java.io.File
import java.util.regex.{Pattern, PatternSyntaxException}

import gbx.InputError
import gbx.catalogue.Catalogue
import gbx.stores.{Location, StoreView, Stores}
import gbx.vector.files.{FileNames, PathExpansion, Source, Storage}
import org.apache.hadoop.conf.Configuration

/** Finds the raster files that paths stand for. None is opened. GDAL reads only object stores and mounted file systems.
  */
object Listing {

  /** Each path is a file, a folder or a pattern. The files come in that order and then sorted, and the `name` of each
    * is its absolute path.
    *
    * @param filterRegex
    *   must match from the start of that path
    * @param endings
    *   what a folder's files must end in. Without them all are taken, since GRIB files often have no extension.
    */
  def apply(
      paths: Seq[String],
      hadoop: Configuration,
      filterRegex: String = ".*",
      endings: Seq[String] = Nil
  ): Vector[Source] = {
    val wanted = compiled(filterRegex)
    val storage = new Storage(hadoop, StoreView.current.getOrElse(new StoreView(hadoop)))
    val files = paths.toVector.flatMap { path =>
      val all =
        new PathExpansion(storage, endings)(if (Stores.isAddress(path)) path else s"file:${Location.mounted(path)}")
      val found = all.filterNot(file => Catalogue.sideFileEndings(FileNames.extension(file.path)))
      if (found.isEmpty) throw new InputError(s"$path: has only side files, which describe a raster. Give that.")
      found.map(file =>
        if (file.isInStore) file else file.copy(path = FileNames.normalized(new File(file.path).getAbsolutePath))
      )
    }
    val sources = files.filter(file => wanted.matcher(file.shown).lookingAt()).map(storage.source)
    if (sources.nonEmpty) sources
    else {
      throw new InputError(
        s"""no file matches filterRegex "$filterRegex". """ +
          s"It must match from the start of a path such as ${files.head.shown}."
      )
    }
  }

  private def compiled(pattern: String): Pattern =
    try Pattern.compile(pattern, Pattern.DOTALL)
    catch {
      case _: PatternSyntaxException =>
        throw new InputError(
          "option filterRegex must be a regular expression, such as .*\\.tif$, not \"" + pattern + "\"."
        )
    }
}
