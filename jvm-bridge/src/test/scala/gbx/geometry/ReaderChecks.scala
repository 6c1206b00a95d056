package gbx.geometry

import gbx.InputError

/** For the suite of a reader whose input can be written as text. */
trait ReaderChecks extends munit.FunSuite {

  /** Shared on purpose: nothing may carry over from one geometry to the next. */
  protected val parts = new Parts

  protected def fill(input: String): Unit

  /** One string for each part, such as "line 0 0,1 1". */
  protected def read(input: String): Seq[String] = {
    fill(input)
    (0 until parts.count).map { part =>
      val numbers = parts.xy.slice(2 * parts.offsets(part), 2 * parts.offsets(part + 1))
      val vertices = numbers.map(_.toString.stripSuffix(".0")).grouped(2).map(_.mkString(" "))
      Seq("point", "line", "shell", "hole")(parts.kinds(part)) + " " + vertices.mkString(",")
    }
  }

  protected def refuses(input: String, words: String): Unit = test(s"refuses with: $words") {
    val message = intercept[InputError](fill(input)).getMessage
    assert(message.contains(words), message)
  }
}
