package gbx.vector.shapefile

import scala.collection.mutable

import gbx.InputError
import gbx.text.Spelling.lower
import gbx.vector.files.FileNames.{extension, last, withoutExtension}
import gbx.vector.files.{Address, Endings, PathExpansion, Source, Storage, ZipDirectory}
import gbx.vector.{LayerChoice, VectorOptions}

final case class ShapefileSet(
    shp: Source,
    shx: Option[Source],
    dbf: Option[Source],
    prj: Option[Source],
    cpg: Option[Source]
) {

  /** No one split reads the whole of these, so none can compare their checksums. */
  def uncompressedMembers: Seq[Source] = (Seq(shp) ++ shx ++ dbf).filter(_.member.exists(!_.deflated))
}

/** Finds the Shapefiles behind some paths, and the files that make up each. */
private final class Layers(options: VectorOptions, storage: Storage) {
  import Layers._

  private val expand = new PathExpansion(storage, ".shp" +: Archives)
  private val folders = mutable.Map.empty[Address, NameIndex]

  def behind(path: String): Vector[ShapefileSet] = {
    val files = expand(path)
    val sets = files.flatMap { file =>
      extension(file.path) match {
        case ".shp" => Option.when(options.namedLayer.forall(lower(_) == lower(layerOf(file.path))))(looseSet(file))
        case archive if Archives.contains(archive) => zippedSet(file)
        case _ =>
          throw new InputError(
            s"${file.shown}: is not a Shapefile. Give a .shp file, a .zip that holds one, or a folder."
          )
      }
    }
    if (sets.isEmpty) {
      val passedOver = files.map(_.path).filter(extension(_) == ".shp").map(layerOf)
      throw options.namedLayer.filter(_ => passedOver.nonEmpty) match {
        case Some(name) => LayerChoice.missing(path, s"""named "$name"""", passedOver)
        case None => new InputError(s"$path: holds no .shp file. Check the path and the format.")
      }
    }
    sets
  }

  private def looseSet(shp: Address): ShapefileSet = {
    LayerChoice(shp.shown, Seq(layerOf(shp.path)), options)
    val names = folders.getOrElseUpdate(shp.parent, indexed(storage.list(shp.parent).map(_.name)))
    setOf(shp.name, names, name => storage.source(shp.parent / name))
  }

  private def zippedSet(archive: Address): Option[ShapefileSet] = {
    val contents = new ZipContents(archive, storage)
    import contents.{layers, members, shps}
    if (layers.sizeIs > 1 && options.namedLayer.isEmpty && options.layerNumber.isEmpty) {
      throw new InputError(
        s"${archive.shown}: holds ${layers.size} Shapefiles: ${layers.mkString(", ")}. " +
          "Choose one with layerName or layerNumber."
      )
    }
    Option.when(shps.nonEmpty) {
      setOf(shps(LayerChoice(archive.shown, layers, options)), indexed(members.keys.toVector), members)
    }
  }
}

private[vector] object Layers {

  /** Names by their lower case. */
  private type NameIndex = Map[String, Vector[String]]

  private val Archives = Seq(".zip", ".shz")
  private val Part = """(?is).*\.(?:shp|shx|dbf|prj|cpg)""".r

  /** The Shapefiles of a zip, in order, as the names of their members and of their layers. */
  final class ZipContents(archive: Address, storage: Storage) {
    val members: Map[String, Source] =
      ZipDirectory.members(storage.source(archive), storage)(name => Part.matches(name) && !Endings.isMacMetadata(name))
    val shps: Vector[String] = members.keys.filter(extension(_) == ".shp").toVector.sorted
    val layers: Vector[String] = {
      val short = shps.map(layerOf)
      if (short.distinct == short) short else shps.map(withoutExtension)
    }
  }

  /** The layers of the first file behind `path`. */
  def namesIn(path: String, storage: Storage): Vector[String] = {
    val file = new PathExpansion(storage, ".shp" +: Archives).apply(path).head
    if (Archives.contains(extension(file.path))) new ZipContents(file, storage).layers else Vector(layerOf(file.path))
  }

  private def layerOf(path: String): String = withoutExtension(last(path))

  private def indexed(names: Vector[String]): NameIndex = names.sorted.groupBy(lower)

  /** Case is ignored, except between Shapefiles whose names differ in nothing else. */
  private def setOf(shp: String, names: NameIndex, sourceOf: String => Source): ShapefileSet = {
    val stem = withoutExtension(shp)
    val isAlone = names.get(lower(shp)).forall(_.sizeIs == 1)
    def companion(part: String) = {
      val candidates = names.getOrElse(s"${lower(stem)}.$part", Vector.empty)
      candidates.find(_.startsWith(stem)).orElse(candidates.headOption.filter(_ => isAlone)).map(sourceOf)
    }
    ShapefileSet(sourceOf(shp), companion("shx"), companion("dbf"), companion("prj"), companion("cpg"))
  }
}
