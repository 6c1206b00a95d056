package gbx.stages

import gbx.gdal.{Gdal, Parcels, RasterGdal}
import gbx.stores.Stores

private object WorkerStages {
  val kernels: Map[String, StageKernel] = Map("inspect_worker" -> StageKernel(inspect))

  private def inspect(partition: Partition): Unit = {
    val report = ujson.Obj(
      "platform" -> Parcels.platform,
      "engine" -> s"Java ${sys.props("java.version")}",
      "hasOwnGdal" -> Gdal.hasOwnCopy
    )
    for (name <- partition.settings.obj.get("load")) {
      val build = if (name.str == "raster") RasterGdal else Gdal
      report("gdal") = ujson.Obj("version" -> build.version, "folder" -> build.home.mkString)
    }
    for (schemes <- partition.settings.obj.get("schemes"))
      report("schemes") = schemes.arr.filter(scheme => Stores.hasConnector(scheme.str, partition.hadoop))
    partition.emitJson(report)
  }
}
