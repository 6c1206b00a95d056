package gbx.catalyst

import gbx.InputError

/** Puts the message of bad input between the marks by which the client finds it inside Spark's wrapping. */
object Failures {

  /** The exception is one of the JDK's, because the driver cannot load a session's classes for a task's failure. */
  def marked[A](work: => A): A =
    try work
    catch {
      case error: InputError => throw new IllegalArgumentException(s"<gbx-error>${error.getMessage}</gbx-error>")
    }

  def in[A](function: String)(work: => A): A = marked(InputError.within(function)(work))

  /** For work that is done as the results are taken. */
  def streaming[A](function: String)(results: => Iterator[A]): Iterator[A] = new Iterator[A] {
    private val underlying = in(function)(results)
    def hasNext: Boolean = in(function)(underlying.hasNext)
    def next(): A = in(function)(underlying.next())
  }
}
