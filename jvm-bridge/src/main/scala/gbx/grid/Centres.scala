package gbx.grid

import gbx.raster.{Band, Raster, RasterCrs, Windows}

private object Centres {

  /** Gives each pixel that is valid in any of `bands` to the cell that holds its centre. */
  def apply(placement: Placement, bands: Seq[Band], grid: Grid, mostCells: Int): CellRuns = {
    import placement.raster
    val found = new CellRuns(grid, raster.name, mostCells)
    checkExpectedCells(placement, bands, found)
    val locator = new Locator(placement, found, Mesh(raster.width, offset = 0.5, across = 1, down = 1))
    val located = new LocatedRow(raster.width)
    var hasValid = false
    for ((valid, row) <- validRows(raster, bands).zipWithIndex if countOf(valid) > 0) {
      hasValid = true
      locator.locate(row, valid, located)
      addRuns(found, row, located.cells)
    }
    if (hasValid && found.count == 0) throw RasterCrs.offTheEarth(raster)
    found
  }

  private def addRuns(found: CellRuns, row: Int, cells: Array[Int]): Unit = {
    var left, right = 0
    while (left < cells.length) {
      while (right < cells.length && cells(right) == cells(left)) right += 1
      if (cells(left) != Locator.NoCell) found.add(row, left, right, cells(left))
      left = right
    }
  }

  private def checkExpectedCells(placement: Placement, bands: Seq[Band], found: CellRuns): Unit = {
    val pixels = placement.raster.whole.pixels
    lazy val cellsToPixel = math.min(1, placement.pixelSize.area / found.grid.cellArea)
    if (pixels > found.mostCells && pixels * cellsToPixel > found.mostCells) {
      val validSoFar = validRows(placement.raster, bands).scanLeft(0L)(_ + countOf(_))
      validSoFar.foreach(valid => found.checkCells(valid * cellsToPixel))
    }
  }

  /** Whether each pixel is valid in any band. */
  private def validRows(raster: Raster, bands: Seq[Band]): Iterator[Array[Boolean]] =
    Windows.strips(raster.whole).flatMap { strip =>
      val valid = new Array[Boolean](strip.pixels.toInt)
      for (band <- bands.iterator.takeWhile(_ => countOf(valid) < valid.length)) {
        val values = band.values(strip)
        for (i <- valid.indices) if (!java.lang.Double.isNaN(values(i))) valid(i) = true
      }
      valid.grouped(strip.width)
    }

  private def countOf(valid: Array[Boolean]): Int = {
    var count, i = 0
    while (i < valid.length) {
      if (valid(i)) count += 1
      i += 1
    }
    count
  }
}
