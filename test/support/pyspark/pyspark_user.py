"""Uses the JAR as a PySpark user would, and prints what happened."""

import json
import sys

from pyspark.sql import SparkSession

jar, source, target = sys.argv[1:]
builder = SparkSession.builder.master("local[2]").config("spark.driver.extraClassPath", jar)
spark = builder.config("spark.ui.enabled", False).config("spark.sql.shuffle.partitions", 2).getOrCreate()
spark.read.format("register_ds").option("functions", "vectorx").load().collect()

dots = spark.read.format("geojson_ogr").load(source)
spark.sql(f"CREATE TEMP VIEW dots USING geojson_ogr OPTIONS (path '{source}')")


def pyramid(max_zoom):
    return dots.selectExpr(f"gbx_st_asmvt_pyramid(geom_0, struct(n), 0, {max_zoom})")


def save(max_zoom, mode, **options):
    tiles = pyramid(max_zoom).selectExpr("tile.z", "tile.x", "tile.y", "tile.mvt_bytes AS bytes")
    try:
        tiles.write.format("pmtiles").mode(mode).options(**options).save(target)
    except Exception as error:
        return str(error)
    return ""


save(3, "errorifexists")
report = {"columns": pyramid(0).columns, "viewRows": spark.table("dots").count(), "overwrite": save(1, "overwrite")}
report |= {mode: save(2, mode) for mode in ("errorifexists", "append", "ignore")}
print(json.dumps(report | {"option": save(2, "overwrite", colour="red")}))
