package gbx.vector.geojson

import scala.collection.mutable

import gbx.bytes.Grow
import gbx.vector.SplitSize
import gbx.vector.schema.{Attribute, FoundAttribute, ValueKinds}

/** Gathers what planning needs from the features of a probe, as a walker comes to each. */
private final class Survey(walker: FeatureWalker, probe: GeoJsonProbe) {
  import Survey.Seen

  private val feature = walker.feature
  private val idProperty = feature.property("id")

  /** In the order of first appearance in a feature. */
  private val properties = mutable.ArrayBuffer.empty[Property]

  /** By the index of the property. */
  private var kinds = Array.emptyIntArray
  private var idKinds = 0
  private var hasOwnIds = false
  private var largestFeatureBytes = 0

  private var finished = Vector.empty[FeatureRange]
  private var context: Context = Context.Top
  private var start, end, count, doneAtEnd = 0L

  def addFeature(): Unit = {
    addToRange()
    var i = 0
    while (i < feature.presentCount) {
      addProperty(feature.present(i))
      i += 1
    }
    if (!feature.id.isNull) {
      idKinds |= feature.id.kind
      hasOwnIds ||= !feature.has(idProperty) || !feature.id.isSpelledLike(idProperty)
    }
    largestFeatureBytes = math.max(largestFeatureBytes, feature.geometryBytes)
  }

  def findings: GeoJsonFindings = {
    val named = properties.toVector.map(found => FoundAttribute(Attribute(found.name), kinds(found.index) & ~Seen))
    val id = Option.when(idKinds != 0)(FoundAttribute(Attribute.FeatureId, idKinds))
    GeoJsonFindings(probe.source, named ++ id, hasOwnIds, feature.declared.crs, ranges, largestFeatureBytes.toLong)
  }

  private def ranges: Vector[FeatureRange] =
    if (count == 0) finished else finished :+ FeatureRange(start, context, count, end - start)

  private def addToRange(): Unit = {
    val done = walker.featureStart - probe.start
    if (done >= doneAtEnd) {
      finished = ranges
      start = walker.featureStart
      context = walker.featureContext
      count = 0
      doneAtEnd = SplitSize.end(done, probe.splitBytes)
    }
    count += 1
    end = walker.position
  }

  private def addProperty(property: Property): Unit = {
    kinds = Grow(kinds, property.index + 1)
    val known = kinds(property.index)
    if (known == 0) properties += property
    // Nothing is wider than text.
    if ((known & ValueKinds.Text) == 0) kinds(property.index) = known | property.kind | Seen
  }
}

private object Survey {

  /** A bit that no kind has, which tells a property that is always null from one that has not come yet. */
  private final val Seen = 1 << 30
}
