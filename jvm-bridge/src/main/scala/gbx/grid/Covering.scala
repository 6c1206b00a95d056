package gbx.grid

import scala.collection.mutable

import gbx.grid.Locator.NoCell
import gbx.raster.RasterCrs

private object Covering {

  /** A pixel's edge that is no longer than this is as good as an arc of a great circle. */
  private final val LongestArc = 0.5 * Direction.Radians
  private final val ShapesKept = 1 << 16

  /** Gives each pixel to every cell that it overlaps. It works from the pixels to the sphere, and never projects a
    * cell, which might be torn by the CRS or lie outside it. A large pixel is first divided into quads smaller than a
    * cell.
    */
  def apply(placement: Placement, grid: Grid, mostCells: Int): CellRuns = {
    import placement.raster.{height, name, whole, width}
    val found = new CellRuns(grid, name, mostCells)
    val (pixel, cellSize) = (placement.pixelSize, math.sqrt(grid.cellArea))
    found.checkCells(whole.pixels * pixel.area / grid.cellArea)
    found.checkCells(math.max(width * pixel.across, height * pixel.down) / cellSize)
    def steps(size: Double) = (size / math.min(LongestArc, cellSize / 2)).ceil.toInt.max(1)
    val (across, down) = (steps(pixel.across), steps(pixel.down))

    val columns = width * across + 1
    val locator = new Locator(placement, found, Mesh(columns, offset = 0, across, down))
    val (overlaps, all) = (new Overlaps(found), Array.fill(columns)(true))
    val corners = Array.fill(2)(new LocatedRow(columns))
    locator.locate(0, all, corners(0))
    for (row <- 0 until height * down) {
      val (above, below) = (corners(row % 2), corners((row + 1) % 2))
      locator.locate(row + 1, all, below)
      overlaps.addRow(above, below, row / down, across)
    }
    if (found.count == 0) throw RasterCrs.offTheEarth(placement.raster)
    found
  }

  /** It holds all of a small ring. */
  private final class Ball(ring: Array[Direction]) {
    val centre: Direction = ring.reduce(_ + _).unit
    val radius: Double = ring.foldLeft(0.0)((most, vertex) => math.max(most, (vertex - centre).length))

    def meets(other: Ball): Boolean = (centre - other.centre).length <= radius + other.radius
  }

  private final class Shape(val outline: Array[Direction], val neighbours: Array[Long]) {
    val ball = new Ball(outline)
  }

  private final class Overlaps(found: CellRuns) {

    /** Where each cell's latest run is. */
    private var latest = Array.empty[Int]
    private val shapes = mutable.LongMap.empty[Shape]

    /** The quads between two rows of corners, `across` of them to a pixel. */
    def addRow(above: LocatedRow, below: LocatedRow, row: Int, across: Int): Unit = {
      val (upper, lower) = (above.cells, below.cells)
      for (i <- 0 until upper.length - 1) {
        val first = upper(i)
        if (first == upper(i + 1) && first == lower(i + 1) && first == lower(i)) add(row, i / across, first)
        else {
          val cells = mutable.ArrayBuffer(first, upper(i + 1), lower(i + 1), lower(i)).distinct
          if (!cells.contains(NoCell))
            spread(cells, Array(above.direction(i), above.direction(i + 1), below.direction(i + 1), below.direction(i)))
          cells.foreach(add(row, i / across, _))
        }
      }
    }

    /** Adds to the cells of a quad's corners those that enter it between them. */
    private def spread(cells: mutable.ArrayBuffer[Int], quad: Array[Direction]): Unit = {
      val ball = new Ball(quad)
      def enters(shape: Shape) = shape.ball.meets(ball) && Direction.entersConvex(shape.outline, quad)
      val tried = mutable.Set.from(cells.map(found.idOf))
      var i = 0
      while (i < cells.length) {
        for (id <- shapeOf(found.idOf(cells(i))).neighbours)
          if (tried.add(id) && enters(shapeOf(id))) cells += found.numberOf(id)
        i += 1
      }
    }

    private def shapeOf(id: Long): Shape = {
      if (shapes.size == ShapesKept) shapes.clear()
      shapes.getOrElseUpdate(id, new Shape(found.grid.outline(id), found.grid.neighbours(id)))
    }

    private def add(row: Int, column: Int, cell: Int): Unit = if (cell != NoCell) {
      if (cell >= latest.length) latest = latest.padTo(2 * cell + 1, -1)
      val at = latest(cell)
      if (at >= 0 && found.runs(at) == row && column >= found.runs(at + 1) && column <= found.runs(at + 2)) {
        found.runs(at + 2) = math.max(found.runs(at + 2), column + 1)
      } else {
        latest(cell) = 4 * found.count
        found.add(row, column, column + 1, cell)
      }
    }
  }
}
