package gbx.vector.ogr

import java.nio.charset.StandardCharsets.UTF_8

import scala.util.Using

import gbx.InputError
import gbx.gdal.{Dataset, Gdal, Reports}
import gbx.text.Spelling.lower
import gbx.vector.Limits
import gbx.vector.files.Storage

/** How to open a file. `options` are the driver's own, as `NAME=value`. */
final case class Opening(file: OgrFile, driver: String, options: Seq[String]) {
  private[ogr] def open(storage: Storage): Dataset = {
    Gdal.require(s"${file.name}: reading it")
    Reports.watched { reports =>
      val (path, mount) = file.reach(storage)
      val dataset = Dataset.open(path, driver, options, mount)
      dataset.filter(_ => reports.failure.isEmpty).getOrElse {
        dataset.foreach(_.close())
        throw new InputError(file.damaged(reports.failure.getOrElse(s"the driver $driver finds no vector data in it")))
      }
    }
  }

  private[ogr] def using[A](storage: Storage)(work: Dataset => A): A =
    Using.resource(open(storage))(dataset => Reports.checked(file.damaged(_))(_ => work(dataset)))
}

object Opening {

  /** A column of WKT is the geometry, and not an attribute as well. */
  private val CsvWkt = Seq("GEOM_POSSIBLE_NAMES=geometry,geom,the_geom,wkt_geom", "KEEP_GEOM_COLUMNS=NO")
  private val CsvLine = s"MAX_LINE_SIZE=${Limits.FeatureBytes}"
  private val XNames = Seq("longitude", "lon", "lng", "long", "x")
  private val YNames = Seq("latitude", "lat", "y")

  private[ogr] def of(file: OgrFile, named: Option[String], storage: Storage): Opening = {
    Gdal.require(s"${file.name}: reading it")
    val driver = named.fold(detected(file, storage)) { name =>
      Dataset.driverNamed(name).getOrElse {
        throw new InputError(s"""GDAL has no driver "$name". Leave out driverName, or correct it.""")
      }
    }
    if (driver == "CSV") ofCsv(file, storage) else Opening(file, driver, Nil)
  }

  private def driverFor(file: OgrFile, storage: Storage): Option[String] = {
    val (path, mount) = file.reach(storage)
    try Reports.watched(_ => Dataset.driverFor(path))
    finally mount.foreach(_.close())
  }

  private def detected(file: OgrFile, storage: Storage): String = driverFor(file, storage) match {
    case None =>
      throw new InputError(s"${file.name}: is in no vector format that GDAL knows. Check the file, or give driverName.")
    case Some("OGR_VRT") =>
      throw new InputError(
        s"${file.name}: is a VRT, which opens other files. If you trust it, give driverName OGR_VRT."
      )
    case Some(driver) => driver
  }

  /** A table with no column of WKT may have one of longitudes and one of latitudes. */
  private def ofCsv(file: OgrFile, storage: Storage): Opening = {
    val plain = Opening(file, "CSV", CsvLine +: CsvWkt)
    val names = plain.using(storage)(_.layers.take(1).filter(_.geometryFields.isEmpty).flatMap(_.fields)).map { field =>
      lower(new String(field.name, UTF_8))
    }
    XNames.find(names.contains).zip(YNames.find(names.contains)).fold(plain) { case (x, y) =>
      plain.copy(options = Seq(CsvLine, s"X_POSSIBLE_NAMES=$x", s"Y_POSSIBLE_NAMES=$y"))
    }
  }
}
