package gbx.gdal

import java.lang.ref.Reference

import com.sun.jna.{Callback, Library, Pointer}
import gbx.InputError

trait ErrorHandler extends Callback {
  def invoke(level: Int, code: Int, message: Pointer): Unit
}

/** GDAL reports trouble to a handler, and often goes on as if there were none. This collects what it says. */
final class Reports private () extends ErrorHandler {
  private final val Warning = 2
  private final val MostWarnings = 100

  /** The first, which is nearest to the cause. */
  var failure: Option[String] = None
  var warnings: Vector[String] = Vector.empty

  override def invoke(level: Int, code: Int, message: Pointer): Unit = if (level >= Warning) {
    val text =
      StoreFiles.withAddresses(message.getString(0, "UTF-8")).trim.replaceAll("\\s+", " ").stripSuffix(".").take(500)
    if (level > Warning) failure = failure.orElse(Some(text))
    else if (warnings.length < MostWarnings && !warnings.contains(text)) warnings :+= text
  }
}

object Reports {

  /** Stands for the cause where GDAL fails and reports nothing. */
  final val NoReason = "GDAL gives no reason"

  private trait Functions extends Library {
    def CPLPushErrorHandler(handler: ErrorHandler): Unit
    def CPLPopErrorHandler(): Unit
  }

  private lazy val vector = Gdal.functions[Functions]
  private lazy val raster = RasterGdal.functions[Functions]

  /** Runs `work`. The reports fill as GDAL makes them on this thread. */
  def watched[A](work: Reports => A): A = {
    val reports = new Reports
    val builds = if (RasterGdal.isLoaded) Seq(vector, raster) else Seq(vector)
    builds.foreach(_.CPLPushErrorHandler(reports))
    try work(reports)
    finally {
      builds.foreach(_.CPLPopErrorHandler())
      Reference.reachabilityFence(reports)
      // It is the cause of whatever else went wrong.
      StoreFiles.throwFailure()
    }
  }

  /** Fails if GDAL reports a failure during `work`, with the message that `worded` makes of GDAL's own. */
  def checked[A](worded: String => String)(work: Reports => A): A = watched { reports =>
    val result = work(reports)
    for (cause <- reports.failure) throw new InputError(worded(cause))
    result
  }
}
