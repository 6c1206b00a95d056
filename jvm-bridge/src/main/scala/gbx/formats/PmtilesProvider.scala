package gbx.formats

import gbx.InputError
import gbx.catalogue.Catalogue
import gbx.catalyst.{Failures, Registration}
import gbx.output.{Naming, Scratch, Target}
import gbx.pmtiles.DescribedArchive
import gbx.stores.HadoopSettings
import org.apache.spark.sql.functions.{call_function, col, lit}
import org.apache.spark.sql.sources.{BaseRelation, CreatableRelationProvider, DataSourceRegister}
import org.apache.spark.sql.types.StructType
import org.apache.spark.sql.{DataFrame, SQLContext, SaveMode}

/** The `pmtiles` format for Scala and PySpark. Only this older interface is told of all four save modes, so it settles
  * the mode and finishes the tiles, and then writes them through `ArchiveProvider`.
  */
final class PmtilesProvider extends CreatableRelationProvider with DataSourceRegister {
  override def shortName(): String = "pmtiles"

  override def createRelation(
      context: SQLContext,
      mode: SaveMode,
      options: Map[String, String],
      tiles: DataFrame
  ): BaseRelation =
    Failures.marked {
      val checked = Catalogue.options("pmtiles", "write").check(options)
      DescribedArchive.parseMetadata(checked("metadataJson").str)
      checkColumns(tiles.schema)
      val hadoop = HadoopSettings(context.sparkSession, options).configuration
      val savePath =
        options.get("path").filter(_.nonEmpty).getOrElse(throw new InputError("The path of the output is empty."))
      val naming = Naming(".pmtiles", "a PMTiles archive", checked.get("fileName").map(_.str))
      val path = Target.path(Target.qualified(savePath, hadoop), naming, hadoop)

      if (mode == SaveMode.Overwrite || Target.find(path, hadoop).isEmpty) {
        val commit = Seq[(String, ujson.Value)](
          "target" -> path,
          "scratch" -> Scratch.beside(path),
          "overwrite" -> (mode == SaveMode.Overwrite),
          "metadata" -> checked("metadataJson")
        )
        write(
          tiles,
          ujson.write(ujson.Obj.from(checked ++ commit)),
          options.filter(option => HadoopSettings.isStoreOption(option._1))
        )
      } else if (mode != SaveMode.Ignore) {
        val cause = if (mode == SaveMode.Append) ", and a single file cannot be appended to" else ""
        throw new InputError(s"""$path already exists$cause. To replace it, use the mode "overwrite".""")
      }
      new EmptyRelation(context)
    }

  private def write(tiles: DataFrame, settings: String, stores: Map[String, String]): Unit = {
    Registration.registerStages(tiles.sparkSession)
    def stage(name: String, columns: String*)(input: DataFrame) =
      input.select(call_function(Registration.StageFunction, lit(name) +: lit(settings) +: columns.map(col): _*))
    val byTile =
      stage("address_tiles", "z", "x", "y", "bytes")(tiles).repartition(col("block")).sortWithinPartitions("tile")
    // Spark skips a task that has no rows, so there is always one: an empty note.
    val note = tiles.sparkSession.range(1).select(lit(-1L), lit("{}").cast("binary"))
    stage("merge_tiles", "tile", "data")(byTile)
      .union(note)
      .write
      .format(classOf[ArchiveProvider].getName)
      .options(stores)
      .option("settings", settings)
      .mode(SaveMode.Append)
      .save()
  }

  private def checkColumns(schema: StructType): Unit = {
    def has(name: String, types: String*) =
      schema.exists(field => field.name.equalsIgnoreCase(name) && types.contains(field.dataType.sql))
    val hasAddress = Seq("z", "x", "y").forall(has(_, "TINYINT", "SMALLINT", "INT", "BIGINT"))
    if (schema.length != 4 || !hasAddress || !has("bytes", "BINARY")) {
      val found = schema.map(field => s"${field.name} ${field.dataType.sql}").mkString(", ")
      throw new InputError(
        s"pmtiles takes exactly the columns z INT, x INT, y INT, bytes BINARY, but the frame has $found."
      )
    }
  }
}
