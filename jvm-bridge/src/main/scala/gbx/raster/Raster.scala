package gbx.raster

import java.nio.charset.StandardCharsets.ISO_8859_1
import java.nio.file.Files

import com.sun.jna.Pointer
import gbx.InputError
import gbx.gdal.{RasterGdal, Reports, StoreFiles}
import gbx.output.LocalPath
import gbx.raster.CApi.c
import gbx.stores.{AnyFile, StoreView, Stores}

/** A GDAL dataset. Close what is made from it before it. `name` is what errors call it, and `held` is closed after it.
  */
final class Raster(val handle: Pointer, val name: String, held: Option[AutoCloseable] = None) extends AutoCloseable {
  val width: Int = c.GDALGetRasterXSize(handle)
  val height: Int = c.GDALGetRasterYSize(handle)
  val bandCount: Int = c.GDALGetRasterCount(handle)
  val whole: Window = Window(0, 0, width, height)

  /** GDAL's name for its format. */
  def driver: String = c.GDALGetDriverShortName(c.GDALGetDatasetDriver(handle))

  /** Without one, a pixel is a unit, and y counts the rows. */
  def geoTransform: GeoTransform = declaredTransform.getOrElse(GeoTransform(0, 1, 0, 0, 0, 1))

  def isGeoreferenced: Boolean = declaredTransform.isDefined

  def extent: Box = geoTransform.extent(width, height)

  /** As WKT, or empty. */
  def crs: String = Option(c.GDALGetProjectionRef(handle)).filter(_.nonEmpty).orElse(taggedCrs).getOrElse("")

  /** That in `CrsTag`. Only WKT counts, since GDAL would take other text for a file's name. */
  def taggedCrs: Option[String] = Option(c.GDALGetMetadataItem(handle, Raster.CrsTag, null))
    .filter(_.matches("(?s)((GEO[GD]|(DERIVED)?PROJ|COMPOUND|BOUND)CRS|GEOGCS|PROJCS|COMPD_CS)\\[.*"))

  /** Of one pixel in all the bands. */
  def pixelBytes: Int = bands.map(_.pixelBytes).sum

  /** Counting from 1. */
  def band(number: Long): Band = {
    requireBands()
    if (number >= 1 && number <= bandCount) new Band(c.GDALGetRasterBand(handle, number.toInt), name)
    else throw new InputError(s"there is no band $number. Bands count from 1, and $name has $bandCount.")
  }

  def bands: Vector[Band] = Vector.tabulate(bandCount)(index => band(index + 1L))

  def requireBands(): Unit = if (bandCount == 0) {
    throw new InputError(
      s"$name has no bands of its own. Take a subdataset, with gbx_rst_getsubdataset or the option readSubdatasets."
    )
  }

  def tags(domain: String = null): Seq[(String, String)] = CApi.tagsOf(handle, domain)

  override def close(): Unit = {
    c.GDALClose(handle)
    held.foreach(_.close())
    StoreFiles.throwFailure()
  }

  private def declaredTransform: Option[GeoTransform] = {
    val numbers = new Array[Double](6)
    Option.when(c.GDALGetGeoTransform(handle, numbers) == 0)(GeoTransform.of(numbers))
  }
}

object Raster {
  private final val OfRasters = 0x02

  /** How NetCDF files start. Their library reads only from a disk. */
  private val NetCdf = "(?s)CDF.|\\x89HDF".r

  /** Where a tile keeps a CRS that GeoTIFF has no keys for, such as a rotated pole. */
  final val CrsTag = "GBX_CRS"

  /** Reads only the header. `address` is an absolute path, or a subdataset's selector. */
  def open(address: String, name: String, drivers: Seq[String] = Nil, held: Option[AutoCloseable] = None): Raster = {
    RasterGdal.require(s"reading $name")
    Reports.watched { reports =>
      val handle = c.GDALOpenEx(address, OfRasters, if (drivers.isEmpty) null else drivers.toArray, null, null)
      if (handle == null) {
        held.foreach(_.close())
        val expected = drivers.headOption.fold("a raster in any format that GDAL knows")(one => s"in the format $one")
        throw new InputError(reports.failure.fold(s"$name is not $expected.")(damaged(name, _)))
      }
      new Raster(handle, name, held)
    }
  }

  /** By its absolute path, or its address in an object store. */
  def openFile(path: String, name: String, drivers: Seq[String] = Nil): Raster =
    if (!Stores.isAddress(path)) openOnDisk(path, name, drivers, None)
    else {
      RasterGdal.require(s"reading $name")
      val own = Option.when(StoreView.current.isEmpty)(StoreView.forFunctions())
      val view = own.orElse(StoreView.current).get
      val isNetCdf = NetCdf.matches(new String(view.active(AnyFile.head(path, 4)), ISO_8859_1))
      if (isNetCdf) openOnDisk(view.copyOf(path).toString, name, drivers, own)
      else {
        val mount = new StoreFiles.Mount(RasterGdal, view)
        open(mount.pathOf(path), name, drivers, Some(mount))
      }
    }

  /** Some drivers go by a file's `extension`, such as `.nc`. */
  def fromBytes(bytes: Array[Byte], extension: String, name: String): Raster = {
    RasterGdal.require(s"reading $name")
    val folder = new MemoryFolder
    val raster = open(
      folder.put(if (extension.matches("\\.\\w{1,10}")) s"tile$extension" else "tile", bytes),
      name,
      Nil,
      Some(folder)
    )
    if (raster.driver == "VRT") {
      raster.close()
      throw new InputError(s"$name is a VRT, which only points at other files. Read it from its path.")
    }
    unlessCutShort(raster, bytes.take(NetCdfLength.HeaderBytes), bytes.length.toLong)
  }

  private def openOnDisk(path: String, name: String, drivers: Seq[String], held: Option[AutoCloseable]): Raster =
    unlessCutShort(
      open(path, name, drivers, held),
      AnyFile.head(path, NetCdfLength.HeaderBytes),
      Files.size(LocalPath(path))
    )

  /** Formats other than NetCDF fail when the pixels that they lack are read. */
  private def unlessCutShort(raster: Raster, header: => Array[Byte], size: => Long): Raster = {
    if (raster.driver == "netCDF" && NetCdfLength(header) > size) {
      raster.close()
      throw endsEarly(raster.name)
    }
    raster
  }

  /** Zeros, in memory. `typeName` is GDAL's name for it. */
  def create(width: Int, height: Int, bands: Int, typeName: String, transform: GeoTransform, crs: String): Raster = {
    RasterGdal.require("making a raster")
    val handle =
      c.GDALCreate(c.GDALGetDriverByName("MEM"), "", width, height, bands, c.GDALGetDataTypeByName(typeName), null)
    if (handle == null) throw new InputError(s"there is no memory for a raster of $width × $height pixels.")
    c.GDALSetGeoTransform(handle, transform.numbers)
    if (crs.nonEmpty) c.GDALSetProjection(handle, crs)
    new Raster(handle, "the new raster")
  }

  def endsEarly(name: String): InputError = new InputError(damaged(name, "it ends before its pixels do"))

  def damaged(name: String, cause: String): String =
    s"$name cannot be read (${MemoryFolder.withoutAddresses(cause)}). It may be cut short or damaged."
}
