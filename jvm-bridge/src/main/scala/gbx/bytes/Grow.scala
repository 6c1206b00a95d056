package gbx.bytes

import java.util.Arrays

/** The array itself if it holds `length` elements, otherwise a copy at least twice as long. */
object Grow {
  def apply(array: Array[Byte], length: Int): Array[Byte] =
    if (length <= array.length) array else Arrays.copyOf(array, capacity(array.length, length))

  def apply(array: Array[Boolean], length: Int): Array[Boolean] =
    if (length <= array.length) array else Arrays.copyOf(array, capacity(array.length, length))

  def apply(array: Array[Int], length: Int): Array[Int] =
    if (length <= array.length) array else Arrays.copyOf(array, capacity(array.length, length))

  def apply(array: Array[Long], length: Int): Array[Long] =
    if (length <= array.length) array else Arrays.copyOf(array, capacity(array.length, length))

  def apply(array: Array[Double], length: Int): Array[Double] =
    if (length <= array.length) array else Arrays.copyOf(array, capacity(array.length, length))

  private[bytes] def capacity(current: Int, needed: Int): Int = (2L * current).min(Int.MaxValue - 8L).toInt.max(needed)
}
