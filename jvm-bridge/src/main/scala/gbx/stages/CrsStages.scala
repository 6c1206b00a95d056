package gbx.stages

import scala.util.Using

import gbx.gdal.SpatialReference

private object CrsStages {
  val kernels: Map[String, StageKernel] = Map("describe_crs" -> StageKernel(describe))

  private def describe(partition: Partition): Unit =
    Using.resource(SpatialReference.parse(partition.settings("crs").str)) { crs =>
      val texts = Seq("esriWkt" -> crs.wkt("WKT1_ESRI"), "projJson" -> crs.projJson) ++ crs.code.map("code" -> _)
      partition.emitJson(ujson.Obj.from(texts.map { case (name, text) => name -> ujson.Str(text) }))
    }
}
