package gbx.mvt.repair

import gbx.mvt.repair.Predicates.bothBeyond

/** The pixels from (x0, y0) to (x1, y1) inclusive. */
private[repair] final case class Cell(x0: Int, y0: Int, x1: Int, y1: Int) {
  def area: Long = (x1 - x0 + 1L) * (y1 - y0 + 1L)

  def contains(x: Int, y: Int): Boolean = x >= x0 && x <= x1 && y >= y0 && y <= y1

  /** Whether the edge a-b passes through. All four corners count, which at worst keeps an edge needlessly. */
  def meets(xy: Array[Int], a: Int, b: Int): Boolean =
    !bothBeyond(xy(2 * a), xy(2 * b), x0, x1) && !bothBeyond(xy(2 * a + 1), xy(2 * b + 1), y0, y1) && {
      val dx = (xy(2 * b) - xy(2 * a)).toLong
      val dy = (xy(2 * b + 1) - xy(2 * a + 1)).toLong
      val offset = dx * (y0 + y1 - 2 * xy(2 * a + 1)) - dy * (x0 + x1 - 2 * xy(2 * a))
      math.abs(offset) <= math.abs(dx) * (y1 - y0 + 1) + math.abs(dy) * (x1 - x0 + 1)
    }

  def firstHalf: Cell = if (isWide) copy(x1 = (x0 + x1) >> 1) else copy(y1 = (y0 + y1) >> 1)

  def secondHalf: Cell = if (isWide) copy(x0 = ((x0 + x1) >> 1) + 1) else copy(y0 = ((y0 + y1) >> 1) + 1)

  private def isWide: Boolean = x1 - x0 >= y1 - y0
}

private[repair] object Cell {

  /** The least cell that holds the first `count` vertices, of which there must be one. */
  def around(xy: Array[Int], count: Int): Cell = {
    var x0, y0 = Int.MaxValue
    var x1, y1 = Int.MinValue
    var i = 0
    while (i < count) {
      x0 = math.min(x0, xy(2 * i))
      x1 = math.max(x1, xy(2 * i))
      y0 = math.min(y0, xy(2 * i + 1))
      y1 = math.max(y1, xy(2 * i + 1))
      i += 1
    }
    Cell(x0, y0, x1, y1)
  }
}
