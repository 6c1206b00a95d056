package gbx.vector.shapefile

import gbx.InputError
import gbx.vector.files.{ByteReader, Storage}
import gbx.vector.schema.{ColumnNames, Crs, FoundAttribute, KnownCrs, ValueKinds}
import gbx.vector.shapefile.ShpRecords.{FileHeaderBytes, IndexEntryBytes}
import gbx.vector.{Findings, Probe, Split, SplitSize, VectorOptions}

final case class ShapefileProbe(files: ShapefileSet, table: Option[DbfHeader], splitBytes: Long) extends Probe {

  override def scanBytes: Long = {
    val scannedTable = table.filter(_.fields.exists(_.isOpenEnded)).map(_.source)
    (Seq(files.shx.getOrElse(files.shp)) ++ files.uncompressedMembers ++ scannedTable).map(_.size).sum
  }

  override private[vector] def inspect(options: VectorOptions, storage: Storage): Findings = {
    files.uncompressedMembers.foreach(ByteReader.using(_, storage)(_.checkMember()))
    val division = new RecordDivision(splitBytes, table.fold(0)(_.recordBytes))
    forEachExtent(storage)(division.add)
    for (dbf <- table if dbf.count != division.count) {
      throw new InputError(
        s"${files.shp.name}: has ${division.count} records, but its .dbf has ${dbf.count}. " +
          "One of the files is damaged, or they are from different exports. Copy or export them again."
      )
    }
    val attributes = table.toVector.flatMap(dbf => ByteReader.using(dbf.source, storage)(attributesOf(dbf, _)))
    val prj = SideFile.text(files.prj, storage)
    val crs = KnownCrs.lookedUp(Crs.fromPrj(prj), prj)
    ShapefileFindings(files, table, attributes, crs, division.ranges, division.largestBytes)
  }

  private def forEachExtent(storage: Storage)(visit: Extents => Unit): Unit = {
    if (files.shx.isDefined) ByteReader.using(files.shp, storage)(ShpRecords.statedLength)
    ByteReader.using(files.shx.getOrElse(files.shp), storage) { reader =>
      val length = ShpRecords.statedLength(reader)
      // Bytes past the stated end could be records that a wrong header hides, unless a .dbf confirms the count.
      if (length < reader.source.size && table.isEmpty)
        throw Damage.at(reader.source, length, "the header says that the file ends here, but it goes on")
      val blocks =
        if (files.shx.isEmpty) ShpRecords.walked(reader, 0, FileHeaderBytes, length).map(_.extents)
        else ShpRecords.indexedExtents(reader, files.shp, 0, (length - FileHeaderBytes) / IndexEntryBytes)
      blocks.foreach(visit)
      if (!reader.source.isSeekable) reader.checkMember()
    }
  }

  private def attributesOf(dbf: DbfHeader, reader: ByteReader): Vector[FoundAttribute] = {
    val text = new DbfText(dbf.encoding)
    val cells = dbf.fields.filter(_.isOpenEnded).map(new DbfCell(_, text))
    val seen = new Array[Int](cells.size)
    if (cells.nonEmpty) for (first <- 0L until dbf.count by dbf.recordsPerBlock.toLong) {
      val block = dbf.block(reader, first, dbf.count)
      for ((cell, i) <- cells.zipWithIndex; record <- block.indices by dbf.recordBytes)
        if (cell.moveTo(block, record)) seen(i) |= cell.numberKind
    }
    val tooWide = cells.map(_.field).zip(seen).toMap.filter { case (_, kinds) =>
      (kinds & (ValueKinds.WideInt64 | ValueKinds.Text)) != 0
    }
    dbf.fields.map(field => FoundAttribute(field.attribute, tooWide.getOrElse(field, field.declaredKind)))
  }
}

object ShapefileProbe {
  private[vector] def list(paths: Seq[String], options: VectorOptions, storage: Storage): Vector[ShapefileProbe] =
    paths.toVector.flatMap(new Layers(options, storage).behind).map { files =>
      val cpg = SideFile.text(files.cpg, storage)
      val table = files.dbf.map(ByteReader.using(_, storage)(DbfHeader.read(_, options.namedEncoding, cpg)))
      val divided = files.shp +: files.dbf.toSeq
      ShapefileProbe(files, table, SplitSize(divided.map(_.size).sum, divided.forall(_.isSeekable)))
    }
}

final case class ShapefileFindings(
    files: ShapefileSet,
    table: Option[DbfHeader],
    attributes: Vector[FoundAttribute],
    crs: Crs,
    ranges: Vector[RecordRange],
    largestFeatureBytes: Long
) extends Findings {
  override private[vector] def splits(names: ColumnNames): Vector[Split] =
    ranges.map(range => ShapefileSplit(files, table, crs, names, range, isLast = range == ranges.last))
}
