package gbx.vector.ogr

import gbx.InputError
import gbx.gdal.{Gdal, StoreFiles}
import gbx.text.Encoding
import gbx.vector.files._

/** A dataset for GDAL to open.
  *
  * @param name
  *   what messages call it
  * @param address
  *   what GDAL calls it. It is absolute, so it cannot be taken for a connection string. A store's address in it is yet
  *   to be mounted.
  * @param source
  *   the file, the folder or the zip around it
  */
final case class OgrFile(name: String, address: String, source: Source, bytes: Long, isDeflated: Boolean) {
  private[ogr] def checkUnchanged(storage: Storage): Unit =
    if (OgrFile.sourceOf(source.address, storage).stamp != source.stamp) throw source.changed

  /** The path to give GDAL, and what must stay open while it is in use. */
  private[ogr] def reach(storage: Storage): (String, Option[AutoCloseable]) = {
    val mount = Option.when(source.address.isInStore)(new StoreFiles.Mount(Gdal, storage.stores))
    val (around, inStore) = address.splitAt(address.indexOf(source.address.origin))
    (mount.fold(address)(around + _.pathOf(inStore)), mount)
  }

  private[ogr] def damaged(cause: String, place: String = ""): String = cause match {
    // What GDAL says of a CSV's cell that its column's type cannot hold.
    case s"${_}Invalid value type found in record $row for field $column. This warning${_}" =>
      s"""$name: the value of "$column" in row $row is not of that column's type. Correct it, or leave it blank."""
    case _ => s"$name: cannot be read$place ($cause). It may be cut short or damaged. Copy or export it again."
  }
}

object OgrFile {
  private val InGeodatabase = """(?is)(.*\.gdb)/[^/]+""".r
  private val GeodatabasePart = """(?i)a\w{8}\.gdb\w+""".r

  /** The datasets in a file, which are several only in a zip. */
  private[ogr] def in(path: Address, driver: Option[String], storage: Storage): Vector[OgrFile] = {
    val absolute = path.localFolder match {
      case Some(folder) => FileNames.normalized(if (path.path.startsWith("/")) path.path else s"$folder/${path.path}")
      case None if path.isInStore => path.shown
      case None =>
        throw new InputError(
          s"${path.shown}: GDAL reads only from object stores and from paths that are mounted where Spark runs."
        )
    }
    val source = sourceOf(path, storage)
    val ending = FileNames.extension(path.path)
    if (ending == ".zip") zipped(source, absolute, driver, storage)
    else {
      // GDAL unpacks these itself, once they have passed the limits on zips.
      if (ending == ".kmz") ZipDirectory.members(source, storage)(_ => true)
      if (ending != ".gdb") checkText(source, storage)
      Vector(OgrFile(path.shown, absolute, source, source.size, isDeflated = false))
    }
  }

  /** A geodatabase is a folder, which counts as one file of all that it holds. */
  private def sourceOf(path: Address, storage: Storage): Source =
    if (!storage.isFolder(path)) storage.source(path)
    else {
      val stamps =
        storage.list(path).map(_.name).filterNot(_.endsWith(".lock")).flatMap(name => storage.stamp(path / name))
      val stamp = Stamp(stamps.map(_.size).sum, stamps.map(_.modifiedMillis).maxOption.getOrElse(0))
      Source(path.shown, path, stamp, stamp.size)
    }

  /** GDAL would read a table in UTF-16 as if each value ended at its first character. */
  private def checkText(source: Source, storage: Storage): Unit = {
    val head = ByteReader.using(source, storage)(_.read(0, 4))
    if (head.isEmpty) throw new InputError(s"${source.name}: the file is empty. Copy or download it again.")
    if (Endings.isOf("CSV", source.address.path) && Encoding.unicodeForm(head).exists(_.unitBytes > 1))
      throw new InputError(s"${source.name}: is in UTF-16 or UTF-32. Save it as UTF-8.")
  }

  private def zipped(archive: Source, absolute: String, driver: Option[String], storage: Storage): Vector[OgrFile] = {
    val members = ZipDirectory.members(archive, storage)(name => !Endings.isMacMetadata(name) && !name.endsWith("/"))
    val endings = Endings.of(driver)
    val datasets = members.toVector
      .map {
        case (InGeodatabase(folder), member) => (folder, ".gdb", member)
        case (GeodatabasePart(), member) => ("", ".gdb", member)
        case (name, member) => (name, FileNames.extension(name), member)
      }
      .collect { case (name, ending, member) if endings.contains(ending) => name -> member }
      .groupMap(_._1)(_._2)
    if (datasets.isEmpty)
      throw new InputError(
        s"${archive.name}: holds no ${driver.getOrElse("vector")} file. Check the path and the format."
      )
    // GDAL takes braces as quotes around the archive's path, which works unless the path has some of its own.
    val quoted = if (absolute.exists("{}".contains(_))) absolute else s"{$absolute}"
    Endings.withoutDoubtful(datasets.keys.toVector.sorted)(identity).map { name =>
      val inner = if (name.isEmpty) "" else s"/$name"
      val parts = datasets(name)
      OgrFile(
        archive.name + inner,
        s"/vsizip/$quoted$inner",
        archive,
        parts.map(_.size).sum,
        parts.exists(!_.isSeekable)
      )
    }
  }
}
