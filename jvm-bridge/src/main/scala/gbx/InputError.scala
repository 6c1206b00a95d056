package gbx

/** Bad input. Its message reaches the user without a stack; any other error is a defect and keeps its stack. */
class InputError(message: String) extends RuntimeException(message) {
  protected def within(context: String): InputError = new InputError(s"$context: $message")
}

object InputError {

  /** Names what was being worked on, such as a file or an argument, in front of an `InputError`. */
  def within[A](context: => String)(work: => A): A =
    try work
    catch { case error: InputError => throw error.within(context) }
}
