package gbx.catalyst

import java.util.concurrent.{ArrayBlockingQueue, TimeUnit}

import scala.annotation.tailrec
import scala.collection.mutable

import gbx.columns.Value
import org.apache.spark.{TaskContext, TaskKilledException}

/** Runs a stage's kernel on a thread of its own.
  *
  * A kernel pushes its output, and one feature may give any amount, while Spark pulls. The two threads take turns, as
  * the sidecar and its adapter do, so little is ever held. Only the task's own thread touches Spark.
  */
private final class StageThread(kernel: (Iterator[Array[Value]], Array[Any] => Unit) => Unit) {
  import StageThread._

  private val task = TaskContext.get()
  private val toKernel = new ArrayBlockingQueue[Option[Seq[Array[Value]]]](1)
  private val fromKernel = new ArrayBlockingQueue[Message](1)
  private var isDone = false

  private val thread = new Thread(() => work(), s"gbx stage of task ${task.taskAttemptId()}")
  thread.setDaemon(true)
  thread.start()
  // Waiting lets a kernel that was writing a file remove it before the task is reported to have failed.
  task.addTaskCompletionListener[Unit] { _ =>
    val wasInterrupted = Thread.interrupted()
    thread.interrupt()
    thread.join(CleanUpMillis)
    if (wasInterrupted) Thread.currentThread.interrupt()
  }

  /** What the kernel makes until it wants more. It must all be taken before the next call. */
  def feed(rows: Seq[Array[Value]]): Iterator[Array[Any]] = exchange(Some(rows))

  def finish(): Iterator[Array[Any]] = exchange(None)

  private def exchange(input: Option[Seq[Array[Value]]]): Iterator[Array[Any]] =
    if (isDone) Iterator.empty
    else {
      toKernel.put(input)
      Iterator.continually(receive()).takeWhile(_.isDefined).flatten.flatten
    }

  @tailrec private def receive(): Option[Seq[Array[Any]]] = {
    if (task.isInterrupted()) throw new TaskKilledException("cancelled")
    Option(fromKernel.poll(100, TimeUnit.MILLISECONDS)) match {
      case None => receive()
      case Some(Rows(rows)) => Some(rows)
      case Some(More) => None
      case Some(Ended(failure)) =>
        isDone = true
        Failures.marked(failure.foreach(throw _))
        None
    }
  }

  private def work(): Unit = {
    val output = mutable.ArrayBuffer.empty[Array[Any]]
    var outputBytes = 0L

    def flush(): Unit = {
      fromKernel.put(Rows(output.toVector))
      output.clear()
      outputBytes = 0
    }

    def send(row: Array[Any]): Unit = {
      output += row
      row.foreach {
        case bytes: Array[Byte] => outputBytes += 32 + bytes.length
        case _ => outputBytes += 24
      }
      if (outputBytes >= BatchBytes) flush()
    }

    // The first batch comes unasked.
    val batches = Iterator.single(()).map(_ => toKernel.take()) ++ Iterator.continually {
      fromKernel.put(More)
      toKernel.take()
    }
    try {
      kernel(batches.takeWhile(_.isDefined).flatten.flatten, send)
      flush()
      fromKernel.put(Ended(None))
    } catch {
      case _: InterruptedException => ()
      case failure: Throwable =>
        fromKernel.clear()
        fromKernel.add(Ended(Some(failure))): Unit
    }
  }
}

private object StageThread {
  final val BatchBytes = 1 << 20
  private final val CleanUpMillis = 5000L

  private sealed trait Message
  private final case class Rows(rows: Seq[Array[Any]]) extends Message
  private case object More extends Message
  private final case class Ended(failure: Option[Throwable]) extends Message
}
