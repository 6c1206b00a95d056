package gbx.vector.geojson

import java.util.HexFormat

import scala.annotation.tailrec

import gbx.InputError
import gbx.text.Encoding
import gbx.text.Spelling.lower
import gbx.vector.files.{Address, ByteReader, FileNames, PathExpansion, Source, Storage}
import gbx.vector.geojson.JsonCursor.{RecordSeparator, isSpace}
import gbx.vector.{Findings, Probe, SplitSize, VectorOptions}

/** `start` and `end` lie outside any value.
  *
  * @param mayBeEmpty
  *   a sequence may have no features at all, but an empty .geojson is a failed download
  */
final case class GeoJsonProbe(source: Source, start: Long, end: Long, mayBeEmpty: Boolean, splitBytes: Long)
    extends Probe {
  override def scanBytes: Long = end.min(source.size) - start

  override private[vector] def inspect(options: VectorOptions, storage: Storage): Findings =
    ByteReader.using(source, storage) { reader =>
      val walker = new FeatureWalker(reader, start, end, Context.Top, options.multi, wkb = None)
      val survey = new Survey(walker, this)
      while (walker.next()) survey.addFeature()
      if (!walker.sawTopValue && !mayBeEmpty)
        throw new InputError(s"${source.name}: the file is empty. Copy or download it again.")
      survey.findings
    }
}

object GeoJsonProbe {
  private val SequenceExtensions = Seq(".geojsonl", ".geojsons", ".geojsonseq", ".ndjson", ".jsonl")
  private val Extensions = Seq(".geojson", ".json") ++ SequenceExtensions
  private val CompressedSignatures = Seq("1f8b", "504b0304")

  private val MinProbeBytes = 4 * 1024 * 1024
  private val MaxProbes = 64L

  /** How far to look for the end of a line. Where there is none, two probes stay one. */
  private val SearchBytes = 256 * 1024

  private[vector] def list(
      paths: Seq[String],
      isSequence: Boolean,
      options: VectorOptions,
      storage: Storage
  ): Vector[GeoJsonProbe] = {
    val expand = new PathExpansion(storage, Extensions)
    paths.iterator
      .flatMap(expand(_))
      .flatMap { file =>
        checkLayer(file, options)
        val mayBeEmpty =
          options.multi.getOrElse(isSequence || SequenceExtensions.contains(FileNames.extension(file.path)))
        ByteReader.using(storage.source(file), storage)(probesOf(_, mayBeEmpty, options))
      }
      .toVector
  }

  private def checkLayer(file: Address, options: VectorOptions): Unit = {
    val layer = FileNames.withoutExtension(file.name)
    if (!options.namedLayer.fold(options.layerNumber.forall(_ == 0))(lower(_) == lower(layer))) {
      throw new InputError(
        s"${file.shown}: GeoJSON has one layer, here named $layer. Leave out layerName and layerNumber."
      )
    }
  }

  private def probesOf(reader: ByteReader, mayBeEmpty: Boolean, options: VectorOptions): Seq[GeoJsonProbe] = {
    val source = reader.source
    val head = reader.read(0, 4)
    if (CompressedSignatures.exists(HexFormat.of.formatHex(head).startsWith))
      throw new InputError(s"${source.name}: is compressed. Unpack it first.")
    Encoding.unicodeForm(head).orElse(options.namedEncoding.map(Encoding.fromOption)) match {
      case Some(Encoding.Utf8) | None =>
        val starts = if (options.multi.contains(false)) Seq(0L) else 0L +: laterStarts(reader)
        starts.zip(starts.tail :+ source.size).map { case (start, end) =>
          val splits = math.round((end - start).toDouble / SplitSize(source.size, seekable = true)).max(1)
          GeoJsonProbe(source, start, end, mayBeEmpty, SplitSize.dividedUp(end - start, splits))
        }
      case Some(encoding) =>
        // The length as UTF-8 is not known yet. Most of GeoJSON is ASCII.
        val splitBytes = SplitSize(source.size / encoding.unitBytes, seekable = false)
        Seq(GeoJsonProbe(source.copy(encoding = Some(encoding)), 0, Long.MaxValue, mayBeEmpty, splitBytes))
    }
  }

  private def laterStarts(reader: ByteReader): Seq[Long] = {
    val size = reader.source.size
    val count = (size / MinProbeBytes).min(MaxProbes)
    (1L until count)
      .map(size * _ / count)
      .flatMap(from => gapBetweenValues(reader.read(from, SearchBytes), 0).map(from + _))
  }

  /** The first line break between "}" and "{". No string holds a line break, and within a value a comma would stand
    * there, so this lies between two top-level values whatever the layout.
    */
  @tailrec private def gapBetweenValues(bytes: Array[Byte], from: Int): Option[Int] = {
    val at = bytes.indexOf('\n'.toByte, from)
    val after = if (at < 0) -1 else bytes.indexWhere(byte => !isSpace(byte) && byte != RecordSeparator, at)
    if (after < 0) None
    else if (bytes(after) == '{' && bytes.lift(bytes.lastIndexWhere(!isSpace(_), at)).exists(_ == '}')) Some(at)
    else gapBetweenValues(bytes, after)
  }
}
