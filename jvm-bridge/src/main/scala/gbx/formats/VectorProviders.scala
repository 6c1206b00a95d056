package gbx.formats

import java.util

import scala.jdk.CollectionConverters._

import gbx.InputError
import gbx.catalogue.Catalogue
import gbx.catalyst.Failures
import gbx.stores.HadoopSettings
import gbx.vector.VectorOptions
import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.connector.catalog.{Table, TableProvider}
import org.apache.spark.sql.connector.expressions.Transform
import org.apache.spark.sql.sources.DataSourceRegister
import org.apache.spark.sql.types.StructType
import org.apache.spark.sql.util.CaseInsensitiveStringMap

final class ShapefileProvider extends VectorProvider("shapefile")
final class GeoJsonProvider extends VectorProvider("geojson")
final class GeoJsonLinesProvider extends VectorProvider("geojsonl")
final class GeoPackageProvider extends VectorProvider("gpkg")
final class GeodatabaseProvider extends VectorProvider("file_gdb")
final class OgrProvider extends VectorProvider("vector")

/** Only the `ogr` names are taken, since a JAR's source would shadow a Python source of the same name. */
abstract class VectorProvider(format: String) extends TableProvider with DataSourceRegister {

  /** Spark asks for the schema and then for the table, and the files are listed for both at once. */
  private var opened = Option.empty[(Map[String, String], VectorTable)]

  override def shortName(): String = Catalogue.formatNames(format).last

  override def inferSchema(options: CaseInsensitiveStringMap): StructType = tableFor(options).schema()

  override def getTable(schema: StructType, partitioning: Array[Transform], options: util.Map[String, String]): Table =
    tableFor(new CaseInsensitiveStringMap(options))

  private def tableFor(options: CaseInsensitiveStringMap): VectorTable = {
    val key = options.asCaseSensitiveMap.asScala.toMap
    val table = opened.collect { case (`key`, known) => known }.getOrElse(Failures.marked(open(options)))
    opened = Some(key -> table)
    table
  }

  private def open(options: CaseInsensitiveStringMap): VectorTable = {
    val paths = LoadedPaths(options)
    val checked = Catalogue.options(format, "read").check(options.asCaseSensitiveMap.asScala)
    if (checked.get("where").exists(_.str.nonEmpty))
      throw new InputError(s"${shortName()}: the option where needs the TypeScript client. Use filter() instead.")
    val vectorOptions = VectorOptions.from(checked)
    val spark = SparkSession.active
    val hadoop = HadoopSettings(spark, options.asScala)
    val plan = VectorPlanner.plan(spark, format, paths, vectorOptions, hadoop)
    new VectorTable(s"${shortName()} ${paths.mkString(", ")}", spark, plan, vectorOptions, hadoop)
  }
}
