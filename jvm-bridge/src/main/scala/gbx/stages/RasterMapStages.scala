package gbx.stages

import gbx.raster.Listing
import gbx.raster.map.{Bounds, Footprint, Limits, Mosaic, SceneFacts, TileRange}

private object RasterMapStages {
  val kernels: Map[String, StageKernel] = Map(
    "list_scenes" -> StageKernel(list),
    "survey_scenes" -> StageKernel(survey),
    "draw_scenes" -> StageKernel(draw)
  )

  private def list(partition: Partition): Unit = {
    import partition.settings
    val files =
      Listing(partition.texts("paths"), partition.hadoop, settings("filterRegex").str, partition.texts("endings"))
    partition.emitJson(files.map(_.name))
  }

  private def survey(partition: Partition): Unit = for (number <- partition.numbers) {
    import partition.settings
    val path = settings("paths")(number.toInt).str
    partition.emitJson(toJson(Mosaic.survey(path, settings("subdataset").str, settings("rescale").str)))
  }

  private def draw(partition: Partition): Unit = {
    import partition.settings
    val scenes = settings("scenes").arr.toSeq.map(sceneOf)
    val mosaic = new Mosaic(scenes, settings("subdataset").str, settings("resampling").str, settings("format").str)
    for (number <- partition.numbers) {
      val split = settings("splits")(number.toInt)
      val ranges = split("ranges").arr.toSeq.map(_.arr.map(_.num.toInt)).map(r => TileRange(r(0), r(1), r(2), r(3)))
      for (tile <- mosaic.tiles(split("z").num.toInt, ranges)) partition.emit(tile.z, tile.x, tile.y, tile.bytes)
    }
  }

  private def toJson(scene: SceneFacts): ujson.Value = {
    val Bounds(west, south, east, north) = scene.footprint.bounds
    ujson.Obj(
      "path" -> scene.path,
      "bounds" -> ujson.Arr(west, south, east, north),
      "pixel" -> scene.footprint.pixel,
      "stretch" -> scene.stretch.map(_.fold[ujson.Value](ujson.Null)(limits => ujson.Arr(limits.low, limits.high)))
    )
  }

  private def sceneOf(json: ujson.Value): SceneFacts = {
    val sides = json("bounds").arr.map(_.num)
    val stretch = json("stretch").arr.toSeq.map(_.arrOpt.map(pair => Limits(pair(0).num, pair(1).num)))
    SceneFacts(json("path").str, Footprint(Bounds(sides(0), sides(1), sides(2), sides(3)), json("pixel").num), stretch)
  }
}
