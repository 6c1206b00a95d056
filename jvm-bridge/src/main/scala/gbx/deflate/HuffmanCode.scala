package gbx.deflate

import java.util.Arrays

/** A canonical Huffman code over a small alphabet, as deflate uses it (RFC 1951, 3.2.2). */
private final class HuffmanCode(val size: Int, longest: Int) {

  /** How often each symbol comes. */
  val counts = new Array[Int](size)

  /** In bits, and 0 for a symbol with no code. */
  val lengths = new Array[Int](size)

  /** With the first bit lowest, as they are written. */
  val codes = new Array[Int](size)

  /** A count and its symbol in one number, so that they sort together. */
  private val ranked = new Array[Int](size)
  private val weights = new Array[Int](2 * size)
  private val parents = new Array[Int](2 * size)
  private val perLength = new Array[Int](17)

  /** Fits the code to `counts`, each of which must be below 2^22. */
  def fit(): Unit = {
    var used = 0
    var symbol = 0
    while (symbol < size) {
      if (counts(symbol) > 0) {
        ranked(used) = (counts(symbol) << 9) | symbol
        used += 1
      }
      symbol += 1
    }
    // Decoders refuse a code that is not complete, which takes two symbols.
    symbol = 0
    while (used < 2) {
      if (counts(symbol) == 0) {
        ranked(used) = (1 << 9) | symbol
        used += 1
      }
      symbol += 1
    }
    Arrays.sort(ranked, 0, used)
    Arrays.fill(lengths, 0)
    // Raising the rarest counts flattens a tree that is too deep.
    var floor = 1
    while (!growTree(used, floor)) floor *= 2
    number()
  }

  /** Gives the codes that follow from `lengths`. */
  def number(): Unit = {
    Arrays.fill(perLength, 0)
    for (symbol <- 0 until size) perLength(lengths(symbol)) += 1
    var next = 0
    for (length <- 1 to 15) {
      val count = perLength(length)
      perLength(length) = next
      next = (next + count) << 1
    }
    var symbol = 0
    while (symbol < size) {
      val length = lengths(symbol)
      if (length > 0) {
        codes(symbol) = Integer.reverse(perLength(length)) >>> (32 - length)
        perLength(length) += 1
      }
      symbol += 1
    }
  }

  /** What `counts` take in this code, or with other lengths. */
  def bits(each: Array[Int] = lengths): Int = {
    var total, symbol = 0
    while (symbol < size) {
      total += counts(symbol) * each(symbol)
      symbol += 1
    }
    total
  }

  /** One more than the last symbol that has a code. */
  def listed: Int = {
    var count = size
    while (lengths(count - 1) == 0) count -= 1
    count
  }

  /** Leaves and inner nodes are two queues in ascending order. False if a leaf lies too deep. */
  private def growTree(leaves: Int, floor: Int): Boolean = {
    for (leaf <- 0 until leaves) weights(leaf) = math.max(floor, ranked(leaf) >> 9)
    val root = 2 * leaves - 2
    Arrays.fill(weights, leaves, root + 1, 0)
    var leaf, step = 0
    var inner = leaves
    while (step < root) {
      val node = leaves + (step >> 1)
      val isLeaf = leaf < leaves && (inner == node || weights(leaf) <= weights(inner))
      val child = if (isLeaf) leaf else inner
      if (isLeaf) leaf += 1 else inner += 1
      weights(node) += weights(child)
      parents(child) = node
      step += 1
    }
    // Each node's parent gives way to its depth.
    parents(root) = 0
    for (node <- root - 1 to 0 by -1) parents(node) = parents(parents(node)) + 1
    val fits = parents(0) <= longest
    if (fits) for (leaf <- 0 until leaves) lengths(ranked(leaf) & 511) = parents(leaf)
    fits
  }
}
