package gbx.vector

import gbx.columns.Field
import gbx.vector.files.{ByteReader, Source, Storage}
import gbx.vector.schema.{FoundAttribute, Renames}

/** A file, or part of one, to inspect. Two are equal only if the file's size and time of change are. */
trait Probe extends Product with Serializable {

  /** How much of the file an inspection reads. */
  def scanBytes: Long

  private[vector] def inspect(options: VectorOptions, storage: Storage): Findings
}

trait Findings extends Product with Serializable {
  def attributes: Vector[FoundAttribute]

  /** Of the largest geometry, as its file stores it. */
  def largestFeatureBytes: Long

  private[vector] def splits(renames: Renames): Vector[Split]
}

/** Consecutive features of one file. */
trait Split extends Product with Serializable {

  /** What they take in the file. */
  def bytes: Long

  private[vector] def rows(fields: Seq[Field], options: VectorOptions, open: Source => ByteReader): RowReader
}

/** The splits are in the order of files and records. There are none where the input has no features. */
final case class ReadPlan(fields: Vector[Field], splits: Vector[Split], largestFeatureBytes: Long)
