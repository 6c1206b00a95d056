package gbx.deflate

import java.io.ByteArrayInputStream
import java.util.zip.GZIPInputStream

import scala.util.Random

class GzipperSuite extends munit.FunSuite {
  private val gzipper = new Gzipper
  private val random = new Random(1)

  private def check(bytes: Array[Byte]): Unit = {
    val packed = gzipper.compress(bytes, bytes.length)
    assert(new GZIPInputStream(new ByteArrayInputStream(packed)).readAllBytes().sameElements(bytes), bytes.length)
  }

  test("zlib reads back any mix of noise, narrow alphabets and repeats") {
    def stretch = {
      val (repeats, alphabet) = (1 + random.nextInt(30), Seq(1, 2, 5, 40, 256)(random.nextInt(5)))
      val once = Array.fill(random.nextInt(9000) / repeats)(random.nextInt(alphabet).toByte)
      Array.fill(repeats)(once).flatten
    }
    for (_ <- 1 to 150) check(Array.fill(random.nextInt(20))(stretch).flatten)
  }

  test("zlib reads back every short length, and matches at the limits of length and distance") {
    for (length <- 0 until 600) Seq(random.nextBytes(length), Array.fill[Byte](length)(7)).foreach(check)
    val repeated = random.nextBytes(300)
    for (distance <- 32767 to 32769) check(repeated ++ new Array[Byte](distance - 300) ++ repeated)
  }

  test("a code is complete and within its limit, however skewed the counts") {
    val code = new HuffmanCode(30, 15)
    Iterator.iterate((1, 2)) { case (a, b) => (b, a + b) }.map(_._1).copyToArray(code.counts)
    code.fit()
    assert(code.lengths.max <= 15)
    assertEquals(code.lengths.map(length => 1 << (15 - length)).sum, 1 << 15)
  }
}
