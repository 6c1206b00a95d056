package gbx.vector.write

import java.nio.charset.StandardCharsets.US_ASCII
import java.nio.file.Path
import java.util.Base64

import gbx.InputError
import gbx.bytes.ByteWriter
import gbx.vector.shapefile.ShpRecords.{FileCode, FileHeaderBytes}

/** Makes the .shp, .shx and .dbf from spooled parts. `files` is the catalogue's `ShapefileFiles`. */
private object ShapefileWriter {
  private final val Version = 1000
  private final val NullShape = 0
  private final val EndOfFile = 0x1a

  def write(files: ujson.Value, parts: Seq[Path], inFolder: String => Path, target: String): Unit = {
    def path(extension: String) = inFolder(files(extension).str)
    FileWriter.using(path("shp")) { shp =>
      FileWriter.using(path("shx")) { shx =>
        FileWriter.using(path("dbf")) { dbf =>
          val writer = new ShapefileWriter(files, target, shp, shx, dbf)
          Block.foreach(parts, target)(writer.add)
          writer.finish()
        }
      }
    }
  }

  private def bigEndian(value: Long, out: ByteWriter): Unit = out.int32(Integer.reverseBytes(value.toInt))
}

private final class ShapefileWriter(
    files: ujson.Value,
    target: String,
    shp: FileWriter,
    shx: FileWriter,
    dbf: FileWriter
) {
  import ShapefileWriter._

  private val encoder = new ShapeEncoder(files("shapeType").num.toInt, files("hasM").bool)
  private val maxShpBytes = files("maxShpBytes").num.toLong
  private val widths = files("cells").arr.map(_("width").num.toInt).toArray
  private val isNumber = files("cells").arr.map(_("isNumber").bool).toArray
  private val blankRecord = Array.fill(widths.sum + 1)(' '.toByte)
  private var records = 0L

  Seq(shp, shx).foreach(_.out.append(new Array[Byte](FileHeaderBytes)))
  dbf.out.append(Base64.getDecoder.decode(files("dbfHeader").str))

  def add(block: Block): Unit = for (row <- 0 until block.rows) {
    addShape(block, row)
    addRecord(block, row)
    records += 1
  }

  def finish(): Unit = {
    dbf.out.byte(EndOfFile)
    for (file <- Seq(shp, shx)) {
      val header = new ByteWriter(FileHeaderBytes)
      Seq[Long](FileCode, 0, 0, 0, 0, 0, file.size / 2).foreach(bigEndian(_, header))
      header.int32(Version)
      encoder.writeSummary(header)
      file.setHeader(header)
    }
  }

  /** Offsets and lengths count pairs of bytes. */
  private def addShape(block: Block, row: Int): Unit = {
    val out = shp.out
    bigEndian(shp.size / 2, shx.out)
    bigEndian(records + 1, out)
    out.int32(0)
    val content = out.length
    val start = block.start(0, row)
    if (start == block.start(0, row + 1)) out.int32(NullShape) else encoder.encode(block.body.view, start, out)
    out.view.putInt(content - 4, Integer.reverseBytes((out.length - content) / 2))
    bigEndian((out.length - content) / 2L, shx.out)
    if (shp.size > maxShpBytes) {
      throw new InputError(
        s"Cannot write $target: feature ${records + 1} would take its .shp past 2 GB, the most that a " +
          "Shapefile allows. Write fewer rows, or a GeoPackage."
      )
    }
    shp.flushIfFull()
    shx.flushIfFull()
  }

  private def addRecord(block: Block, row: Int): Unit = {
    val out = dbf.out
    var at = out.length + 1
    out.append(blankRecord)
    def fill(cell: Int, source: Array[Byte], start: Int, length: Int): Unit = {
      System.arraycopy(source, start, out.bytes, if (isNumber(cell)) at + widths(cell) - length else at, length)
      at += widths(cell)
    }
    if (block.columns.length == 1) {
      val number = records.toString.getBytes(US_ASCII)
      fill(0, number, 0, number.length)
    }
    for (column <- 1 until block.columns.length) {
      val start = block.start(column, row)
      fill(column - 1, block.body.bytes, start, block.start(column, row + 1) - start)
    }
    dbf.flushIfFull()
  }
}
