package gbx.stages

import gbx.vector.{VectorOptions, VectorSource}

private object SourceStages {
  val kernels: Map[String, StageKernel] = Map("list_layers" -> StageKernel(layers))

  private def layers(partition: Partition): Unit = {
    import partition.settings
    val options = VectorOptions.from(settings("options").obj)
    val names = VectorSource.layers(settings("format").str, settings("path").str, options, partition.hadoop)
    partition.emitJson(ujson.Arr.from(names))
  }
}
