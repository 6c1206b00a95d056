package gbx.mvt.repair

import gbx.mvt.repair.Predicates.{bothBeyond, sameSide, turnAt}

/** The quick way for one pruned ring, which is the first `count` vertices of `xy`. */
private[repair] object SimpleRing {

  /** Whether the ring neither crosses nor touches itself. Tries every pair of edges. */
  def isSimple(xy: Array[Int], count: Int): Boolean = {
    var a = 0
    while (a < count - 2 && !meetsLaterEdge(xy, count, a)) a += 1
    a >= count - 2
  }

  /** Gives a simple ring a positive area. Its first vertex stays first. */
  def windAsShell(xy: Array[Int], count: Int): Unit = {
    var least = 0
    var i = 1
    while (i < count) {
      if (PairKey(xy(2 * i), xy(2 * i + 1)) < PairKey(xy(2 * least), xy(2 * least + 1))) least = i
      i += 1
    }
    val before = if (least == 0) count - 1 else least - 1
    val after = if (least == count - 1) 0 else least + 1
    if (turnAt(xy, before, least, after) <= 0) reverse(xy, count)
  }

  private def meetsLaterEdge(xy: Array[Int], count: Int, a: Int): Boolean = {
    val minX = math.min(xy(2 * a), xy(2 * a + 2))
    val maxX = math.max(xy(2 * a), xy(2 * a + 2))
    val minY = math.min(xy(2 * a + 1), xy(2 * a + 3))
    val maxY = math.max(xy(2 * a + 1), xy(2 * a + 3))
    // Pruning has left no edge that overlaps its neighbour.
    val end = if (a == 0) count - 1 else count
    var meets = false
    var c = a + 2
    while (c < end && !meets) {
      val d = if (c + 1 == count) 0 else c + 1
      val apart = bothBeyond(xy(2 * c), xy(2 * d), minX, maxX) || bothBeyond(xy(2 * c + 1), xy(2 * d + 1), minY, maxY)
      meets = !apart && sameSide(xy, a, a + 1, c, d) <= 0 && sameSide(xy, c, d, a, a + 1) <= 0
      c += 1
    }
    meets
  }

  private def reverse(xy: Array[Int], count: Int): Unit = {
    var i = 2
    var j = 2 * count - 2
    while (i < j) {
      val x = xy(i)
      val y = xy(i + 1)
      xy(i) = xy(j)
      xy(i + 1) = xy(j + 1)
      xy(j) = x
      xy(j + 1) = y
      i += 2
      j -= 2
    }
  }
}
