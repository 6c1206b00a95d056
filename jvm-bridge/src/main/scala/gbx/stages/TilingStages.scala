package gbx.stages

import gbx.columns.Value
import gbx.mvt.assemble.{Assembler, Collector, LayerInput, StemWriter, Tiling}
import gbx.mvt.cut.{CutOptions, Cutter}
import gbx.mvt.{Sampler, Schema}
import gbx.stages.Stages.whole

private object TilingStages {
  val kernels: Map[String, StageKernel] = Map(
    "sample_features" -> StageKernel(sample),
    "cut_features" -> StageKernel(cut),
    "assemble_tiles" -> StageKernel(assemble)
  )

  /** The places of the first columns that the cut takes. The catalogue says which follow. */
  private object Column {
    final val Geometry = 0
    final val Crs = 1
    final val Id = 2
  }

  def sample(partition: Partition): Unit = FeatureReader.using(partition.settings("source").str) { reader =>
    val sampler = new Sampler(partition.settings("size").num.toInt)
    for (row <- partition.input if reader.read(row(Column.Geometry), row(Column.Crs)))
      sampler.offer(reader.parts, reader.hash)
    for (sample <- sampler.samples) partition.emit(sample.productIterator.toSeq: _*)
  }

  def cut(partition: Partition): Unit = {
    val tiling = tilingOf(partition.settings)
    val layer = partition.settings("layer").num.toInt
    val collector = new Collector(tiling, partition.emitShuffled)
    import tiling.{buffer, maxZoom, minZoom, simplify, thinnedBelow}
    val options = CutOptions(minZoom, maxZoom, Schema.DefaultExtent, buffer, simplify, speckBelowZoom = thinnedBelow)
    val cutter = new Cutter(options, collector)
    val stems = new StemWriter(layer, tiling.layers(layer), partition.settings("descending").arr.map(_.bool).toVector)
    val (hasIds, isShared) = (partition.settings("hasIds").bool, partition.settings("isShared").bool)
    var features, withoutGeometry = 0.0

    FeatureReader.using(tiling.layers(layer).source) { reader =>
      for (row <- partition.input) {
        val share = if (isShared) whole(row(row.length - 2)).toInt else 0
        if (reader.read(row(Column.Geometry), row(Column.Crs))) {
          if (share == 0) features += 1
          stems.write(
            if (hasIds) row(Column.Id) else Value.Null,
            row,
            Column.Id + (if (hasIds) 1 else 0),
            reader.hash,
            collector.stem
          )
          cutter.cut(reader.parts, share, if (isShared) whole(row.last).toInt else 1)
          collector.endBundle()
        } else if (share == 0) withoutGeometry += 1
      }
    }
    collector.finish()
    val counts = ujson.Obj("layer" -> layer, "features" -> features, "withoutGeometry" -> withoutGeometry)
    partition.emitShuffled(
      Note.Tile,
      Note("counts" -> counts, "bounds" -> cutter.bounds.fold[ujson.Value](ujson.Null)(_.toJson))
    )
  }

  def assemble(partition: Partition): Unit = Finishing(partition) { finishing =>
    val assembler = new Assembler(tilingOf(partition.settings), finishing.send)
    finishing.eachRow(assembler.add)
    assembler.finish()
    "losses" -> assembler.losses.toJson
  }

  private def tilingOf(settings: ujson.Value): Tiling = Tiling(
    layers = settings("layers").arr.toVector.map { layer =>
      LayerInput(layer("name").str, layer("source").str, layer("attributes").arr.map(_.str).toVector)
    },
    minZoom = settings("minZoom").num.toInt,
    maxZoom = settings("maxZoom").num.toInt,
    buffer = settings("buffer").num.toInt,
    simplify = settings("simplify").num,
    maxTileBytes = settings("maxTileBytes").numOpt.map(_.toInt)
  )
}
