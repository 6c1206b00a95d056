package gbx.stages

import gbx.output.Workspace
import gbx.vector.write.{Assembly, FeatureRows, GeoJsonParts, OgrDrivers, Spool}

private object VectorWriteStages {
  val kernels: Map[String, StageKernel] = Map(
    "write_geojson_parts" -> parts(GeoJsonParts.write),
    "spool_features" -> parts(Spool.write),
    "assemble_vector" -> StageKernel.working(Assembly.make),
    "list_ogr_drivers" -> StageKernel.answering(settings => OgrDrivers.writing(settings("need").str))
  )

  private def parts(write: (ujson.Value, FeatureRows, Workspace) => ujson.Value) = StageKernel { partition =>
    val settings = partition.settings
    val rows = new FeatureRows(settings, partition.input)
    if (!rows.isWithoutRows)
      partition.emitJson(Workspace.in(settings, partition.hadoop)(write(settings, rows, _)))
  }
}
