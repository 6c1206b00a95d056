package gbx.stages

import java.nio.charset.StandardCharsets.UTF_8
import java.nio.file.Files

import gbx.output._
import gbx.stores.Location
import org.apache.hadoop.conf.Configuration

private object OutputStages {
  val kernels: Map[String, StageKernel] = Map(
    "find_target" -> StageKernel.reaching((settings, hadoop) => findTarget(settings("path").str, settings, hadoop())),
    "find_archive" -> StageKernel.reaching { (settings, hadoop) =>
      findTarget(Target.qualified(settings("path").str, hadoop()), settings, hadoop())
    },
    "find_path" -> StageKernel.reaching((settings, hadoop) => findPath(settings, hadoop())),
    "touch_scratch" -> onScratch(_.touch()),
    "discard_scratch" -> onScratch(_.discard()),
    "write_text" -> StageKernel.working { (settings, workspace) =>
      val name = Disk.randomId()
      Files.write(workspace.file(name), settings("text").str.getBytes(UTF_8))
      name
    },
    "publish_output" -> StageKernel.reaching { (settings, hadoop) =>
      val scratch = new Scratch(settings("scratch").str, hadoop())
      scratch.attend(settings("target").str)(new Publisher(scratch, _, Publication.from(settings)).publish()).json
    }
  )

  private def onScratch(step: Scratch => Unit) = StageKernel.reaching { (settings, hadoop) =>
    step(new Scratch(settings("scratch").str, hadoop()))
    ujson.Null
  }

  private def findTarget(savePath: String, settings: ujson.Value, hadoop: => Configuration): ujson.Value = {
    val naming = Naming(settings("extension").str, settings("noun").str, settings.obj.get("fileName").map(_.str))
    val path = Target.path(savePath, naming, hadoop)
    WriteError.explaining(path) {
      val store = Store.of(path, hadoop)
      val found = ujson.Obj("path" -> path, "exists" -> store.has(path))
      for (error <- Target.obstacleAt(store, path, settings.obj.get("owns").map(_.str)))
        found("obstacle") = error.getMessage
      found
    }
  }

  private def findPath(settings: ujson.Value, hadoop: => Configuration): ujson.Value = {
    val path = Location.plain(settings("path").str)
    WriteError.explaining(path) {
      val store = Store.of(path, hadoop)
      val kind = store.find(path).fold("absent")(entry => if (entry.isFolder) "folder" else "file")
      val depth = settings.obj.get("depth").fold(1)(_.num.toInt)
      val names = if (kind == "folder") store.files(path, depth).filter(settings("pattern").str.r.matches) else Nil
      val found = ujson.Obj("path" -> path, "kind" -> kind, "names" -> names)
      if (settings.obj.get("isVersioned").exists(_.bool)) found("version") = Target.versionOf(store, path, names)
      found
    }
  }
}
