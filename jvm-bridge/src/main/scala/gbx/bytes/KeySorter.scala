package gbx.bytes

import java.util.Arrays

/** Sorts numbers by unsigned 32-bit keys, a byte at a time, and keeps its buffers for the next sort. */
final class KeySorter {
  private final val Few = 48

  /** Put each item's key here, at the item's place. They are sorted along with the items. */
  var keys = new Array[Int](Few)
  private var otherKeys, otherItems = new Array[Int](Few)
  private val places = new Array[Int](256)

  /** Gives `keys`, with room for `count`. What it held stays. */
  def reserve(count: Int): Array[Int] = {
    keys = Grow(keys, count)
    keys
  }

  /** Items with equal keys keep their order. */
  def sort(items: Array[Int], count: Int): Unit = if (count <= Few) insert(items, count) else distribute(items, count)

  /** Items with equal keys take the order of `ties`. */
  def sort(items: Array[Int], count: Int, ties: Ordering[Int]): Unit = {
    sort(items, count)
    var start = 0
    while (start < count) {
      var end = start + 1
      while (end < count && keys(end) == keys(start)) end += 1
      if (end - start > 1) items.slice(start, end).sorted(ties).copyToArray(items, start): Unit
      start = end
    }
  }

  private def insert(items: Array[Int], count: Int): Unit = for (next <- 1 until count) {
    val key = keys(next)
    val item = items(next)
    var at = next
    while (at > 0 && Integer.compareUnsigned(keys(at - 1), key) > 0) {
      keys(at) = keys(at - 1)
      items(at) = items(at - 1)
      at -= 1
    }
    keys(at) = key
    items(at) = item
  }

  private def distribute(items: Array[Int], count: Int): Unit = {
    otherKeys = Grow(otherKeys, count)
    otherItems = Grow(otherItems, count)
    var varying, i = 0
    while (i < count) {
      varying |= keys(i) ^ keys(0)
      i += 1
    }
    for (shift <- 0 until 32 by 8) if (((varying >> shift) & 255) != 0) byDigit(items, count, shift)
  }

  private def byDigit(items: Array[Int], count: Int, shift: Int): Unit = {
    Arrays.fill(places, 0)
    var i, place = 0
    while (i < count) {
      places((keys(i) >> shift) & 255) += 1
      i += 1
    }
    i = 0
    while (i < 256) {
      place += places(i)
      places(i) = place - places(i)
      i += 1
    }
    i = 0
    while (i < count) {
      val digit = (keys(i) >> shift) & 255
      otherKeys(places(digit)) = keys(i)
      otherItems(places(digit)) = items(i)
      places(digit) += 1
      i += 1
    }
    System.arraycopy(otherKeys, 0, keys, 0, count)
    System.arraycopy(otherItems, 0, items, 0, count)
  }
}
