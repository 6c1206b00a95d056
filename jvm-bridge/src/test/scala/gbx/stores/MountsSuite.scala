package gbx.stores

import org.apache.hadoop.conf.Configuration

class MountsSuite extends munit.FunSuite {
  private def withDefault(fileSystem: String): Configuration = {
    val hadoop = new Configuration()
    hadoop.set("fs.defaultFS", fileSystem)
    hadoop
  }

  test("where the default file system is DBFS, its mounts are still on this machine") {
    for (path <- Seq("/dbfs/FileStore/a.shp", "/Volumes/c/s/v"))
      assertEquals(Location(path, withDefault("dbfs:///")).path.toString, s"file:$path")
    assert(!Mounts.holds("/dbfs2/a.shp", withDefault("dbfs:///")))
    assert(!Mounts.holds("/Volumes/c/s/v", withDefault("hdfs://localhost/")))
  }
}
