package gbx.mvt.repair

/** A merge sort of indices, which the JDK can sort by a key only when they are boxed. */
private[repair] object KeyOrder {

  /** Up to this many keys, insertion beats merging. */
  private final val ShortRun = 16

  /** The indices from 0 up to `count` in the order of their keys, the lower index first among equals. The result is
    * either `first` or `second`, which must both hold `count`.
    */
  def apply(keys: Array[Long], count: Int, first: Array[Int], second: Array[Int]): Array[Int] = {
    orderShortRuns(keys, count, first)
    var order = first
    var run = ShortRun
    while (run < count) {
      val merged = if (order eq first) second else first
      var start = 0
      while (start < count) {
        merge(keys, order, merged, start, math.min(start + run, count), math.min(start + 2 * run, count))
        start += 2 * run
      }
      order = merged
      run *= 2
    }
    order
  }

  private def orderShortRuns(keys: Array[Long], count: Int, order: Array[Int]): Unit = {
    var i = 0
    while (i < count) {
      val runStart = i - i % ShortRun
      val key = keys(i)
      var at = i
      while (at > runStart && keys(order(at - 1)) > key) {
        order(at) = order(at - 1)
        at -= 1
      }
      order(at) = i
      i += 1
    }
  }

  private def merge(keys: Array[Long], from: Array[Int], to: Array[Int], start: Int, middle: Int, end: Int): Unit = {
    var left = start
    var right = middle
    var at = start
    while (left < middle && right < end) {
      if (keys(from(right)) < keys(from(left))) {
        to(at) = from(right)
        right += 1
      } else {
        to(at) = from(left)
        left += 1
      }
      at += 1
    }
    System.arraycopy(from, if (left < middle) left else right, to, at, end - at)
  }
}
