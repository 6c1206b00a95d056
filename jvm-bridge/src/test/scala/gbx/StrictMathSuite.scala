package gbx

import java.lang.Double.doubleToLongBits
import java.nio.{ByteBuffer, ByteOrder}

import scala.util.{Random, Using}

/** Both tiers must round a vertex to the same tile unit, so their projections have to agree in the last bit. V8 and
  * `StrictMath` both descend from fdlibm, whereas `Math` may use the processor's own routines.
  */
class StrictMathSuite extends munit.FunSuite {
  private val Samples = 40000

  /** Half are spread over the whole map, and half crowd towards the equator at every scale. */
  private def within(limit: Double): Seq[Double] = {
    val random = new Random(1)
    def scale = if (random.nextBoolean()) 1.0 else Math.scalb(1.0, -random.nextInt(40))
    Seq(0.0, -0.0, limit, -limit) ++ Seq.fill(Samples)(random.between(-limit, limit) * scale)
  }

  private val latitudes = within(math.Pi / 2)
  private val northings = within(1.1 * math.Pi)

  private def inV8(function: String, inputs: Seq[Double]): Seq[Double] = {
    val script =
      s"""const inputs = new Float64Array(Uint8Array.from(require("node:fs").readFileSync(0)).buffer);
         |process.stdout.write(new Uint8Array(inputs.map(Math.$function).buffer));""".stripMargin
    val node = new ProcessBuilder("node", "-e", script).redirectError(ProcessBuilder.Redirect.INHERIT).start()
    val bytes = ByteBuffer.allocate(8 * inputs.length).order(ByteOrder.nativeOrder)
    inputs.foreach(bytes.putDouble)
    Using.resource(node.getOutputStream)(_.write(bytes.array))
    val results = ByteBuffer.wrap(Using.resource(node.getInputStream)(_.readAllBytes())).order(ByteOrder.nativeOrder)
    assertEquals(node.waitFor(), 0)
    inputs.map(_ => results.getDouble())
  }

  private def agrees(function: String, strict: Double => Double, inputs: Seq[Double]): Unit =
    test(s"V8's Math.$function equals StrictMath's, bit for bit") {
      val differing = inputs.zip(inV8(function, inputs)).filter { case (input, result) =>
        doubleToLongBits(strict(input)) != doubleToLongBits(result)
      }
      assertEquals(differing.take(5), Nil, s"${differing.length} of ${inputs.length} differ")
    }

  agrees("sin", StrictMath.sin, latitudes)
  agrees("log", StrictMath.log, latitudes.map(StrictMath.sin).map(sine => (1 + sine) / (1 - sine)))
  agrees("exp", StrictMath.exp, northings)
  agrees("sinh", StrictMath.sinh, northings)
  agrees("atan", StrictMath.atan, northings.map(StrictMath.sinh))
}
