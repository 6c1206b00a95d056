package gbx.pmtiles

import java.util.concurrent.CountDownLatch

import scala.concurrent.duration._

/** Keeps a file's modification time recent until it is closed, however long the writer computes or waits for input. */
private[pmtiles] final class Heartbeat(touch: Runnable, interval: FiniteDuration = 5.seconds) extends AutoCloseable {
  private val closed = new CountDownLatch(1)
  private val thread = new Thread(() => beat(), "gbx-heartbeat")
  thread.setDaemon(true)
  thread.start()

  override def close(): Unit = closed.countDown()

  /** A touch may fail, since the file may have been committed or removed a moment before. */
  private def beat(): Unit =
    while (!closed.await(interval.length, interval.unit)) PendingFile.ifPossible(touch.run())
}

private[pmtiles] object Heartbeat {

  /** A file that has gone untouched for this long has lost its writer. */
  val Silence: FiniteDuration = 2.minutes
}
