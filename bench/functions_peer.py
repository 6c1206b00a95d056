"""The tile functions as PySpark over Shapely and mapbox-vector-tile. It answers each line of JSON with another."""

import json
import math
import sys
import time
from collections.abc import Iterator
from typing import Any

import pandas as pd
from pyspark.sql import SparkSession
from pyspark.sql import functions as F

# The server's workers lack these packages, and share this machine.
PACKAGES = sys.argv[1]
EXTENT = 4096


def libraries() -> tuple[Any, Any]:
    if PACKAGES not in sys.path:
        sys.path.append(PACKAGES)
    import mapbox_vector_tile
    import shapely

    return shapely, mapbox_vector_tile


def encode(layer: str, features: list[dict[str, Any]]) -> bytes:
    options = {"extents": EXTENT, "y_coord_down": True}
    return bytes(libraries()[1].encode({"name": layer, "features": features}, default_options=options))


class Pyramid:
    def eval(self, wkb: bytes, attributes: Any, low: int, high: int, layer: str) -> Iterator[tuple[Any, ...]]:
        import numpy as np

        shapely, _ = libraries()

        def projected(xy: Any) -> Any:
            north = np.arcsinh(np.tan(np.radians(xy[:, 1])))
            return np.column_stack([xy[:, 0] / 360 + 0.5, 0.5 - north / (2 * math.pi)])

        shape = shapely.transform(shapely.from_wkb(bytes(wkb)), projected)
        for z in range(low, high + 1):
            left, top, right, bottom = (int(side * 2**z) for side in shape.bounds)
            for x in range(left, right + 1):
                for y in range(top, bottom + 1):
                    local = shapely.transform(shape, lambda xy, z=z, x=x, y=y: (xy * 2**z - (x, y)) * EXTENT)
                    piece = shapely.clip_by_rect(local, 0, 0, EXTENT, EXTENT)
                    if not piece.is_empty:
                        yield z, x, y, encode(layer, [{"geometry": piece, "properties": attributes.asDict()}])


def pyramid(spark: SparkSession, source: str, tasks: int, output: str) -> dict[str, Any]:
    """It leaves its tiles as rows, so it is spared the merging and the archive."""
    spark.udtf.register("pyramid", F.udtf(Pyramid, returnType="z int, x int, y int, mvt_bytes binary"))
    buildings = spark.read.parquet(source).repartition(tasks).cache()
    buildings.count()
    buildings.createOrReplaceTempView("buildings")
    query = "SELECT t.* FROM buildings, LATERAL pyramid(geometry, struct(ref, kind, height), 12, 14, 'buildings') t"
    start = time.perf_counter()
    spark.sql(query).withColumnRenamed("mvt_bytes", "bytes").write.mode("overwrite").parquet(output)
    return {"seconds": time.perf_counter() - start}


def as_mvt(geom: pd.Series, ref: pd.Series, kind: pd.Series) -> bytes:
    shapes = libraries()[0].from_wkb(geom.to_numpy())
    rows = zip(shapes, ref.tolist(), kind)
    return encode("points", [{"geometry": shape, "properties": {"ref": n, "kind": k}} for shape, n, k in rows])


def aggregate(spark: SparkSession, query: str, sample: str) -> dict[str, Any]:
    start = time.perf_counter()
    tiles = spark.sql(query).groupBy("tile").agg(F.pandas_udf(as_mvt, "binary")("geom", "ref", "kind").alias("mvt"))
    rows = sorted(tiles.filter(sample).collect())
    return {"seconds": time.perf_counter() - start, "tiles": [row.mvt.hex() for row in rows]}


if __name__ == "__main__":
    session = SparkSession.builder.getOrCreate()
    for line in sys.stdin:
        request = json.loads(line)
        step = pyramid if request.pop("step") == "pyramid" else aggregate
        print(json.dumps(step(session, **request)), flush=True)
    session.stop()
