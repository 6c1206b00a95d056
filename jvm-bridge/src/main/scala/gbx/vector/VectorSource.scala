package gbx.vector

import gbx.InputError
import gbx.columns.Field
import gbx.vector.files.Storage
import gbx.vector.geojson.{GeoJsonFindings, GeoJsonProbe}
import gbx.vector.schema.Columns
import gbx.vector.shapefile.ShapefileProbe
import org.apache.hadoop.conf.Configuration

/** Readers for Shapefile and GeoJSON, in four steps that may each run in another process: list, inspect, plan, read. */
object VectorSource {

  /** Finds the files behind `paths`, reading little more than their headers. `format` is "shapefile", "geojson" or
    * "geojsonl".
    */
  def listProbes(format: String, paths: Seq[String], options: VectorOptions, hadoop: Configuration): Vector[Probe] = {
    if (paths.isEmpty) throw new InputError("There is no path to read. Pass a file, a folder or a pattern to load.")
    val storage = new Storage(hadoop)
    format match {
      case "shapefile" => ShapefileProbe.list(paths, options, storage)
      case "geojson" => GeoJsonProbe.list(paths, isSequence = false, options, storage)
      case "geojsonl" => GeoJsonProbe.list(paths, isSequence = true, options, storage)
      case other => throw new IllegalArgumentException(s"There is no vector format $other.")
    }
  }

  def inspect(probe: Probe, options: VectorOptions, hadoop: Configuration): Findings =
    probe.inspect(options, new Storage(hadoop))

  /** `findings` come in the order of their probes. */
  def planRead(findings: Seq[Findings], options: VectorOptions): ReadPlan = {
    val geoJson = findings.collect { case found: GeoJsonFindings => found }
    val hasOwnIds = geoJson.exists(_.hasOwnIds)
    val attributes = findings.flatMap(_.attributes).filter(found => hasOwnIds || !found.attribute.isFeatureId)
    val (fields, renames) = Columns.merge(attributes, options.asWKB)
    val declared = GeoJsonFindings.declaredCrs(geoJson)
    val splits = findings.toVector.flatMap {
      case found: GeoJsonFindings => found.copy(crs = declared.get(found.source.address)).splits(renames)
      case found => found.splits(renames)
    }
    ReadPlan(fields, splits, findings.map(_.largestFeatureBytes).maxOption.getOrElse(0L))
  }

  /** Rows of `fields`, which are any of the plan's in any order, or none. No value is ever written to again, but rows
    * may share one. The files are closed after the last row and after an error.
    */
  def readSplit(
      split: Split,
      fields: Seq[Field],
      options: VectorOptions,
      hadoop: Configuration
  ): Iterator[Array[Any]] with AutoCloseable = new SplitRows(split, fields, options, new Storage(hadoop))
}
