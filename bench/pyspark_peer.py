"""PySpark's side of client.ts. It answers each line of input with one run's figures."""

import json
import os
import sys
import time
from typing import Any

import pyarrow.compute as pc
from pyspark.sql import SparkSession
from pyspark.sql import functions as F

spark = SparkSession.builder.remote(os.environ["SPARK_REMOTE"]).getOrCreate()


def to_arrow(query: str) -> Any:
    return spark.sql(query).toArrow()


def row_udf(query: str) -> Any:
    shout = F.udf(lambda text: None if text is None else text.upper(), "string", useArrow=True)
    return spark.sql(query).select(shout("text").alias("loud")).selectExpr("sum(crc32(loud)) AS id").toArrow()


for line in sys.stdin:
    request = json.loads(line)
    run = {"toArrow": to_arrow, "udf": row_udf}[request["name"]]
    start, cpu = time.perf_counter(), time.process_time()
    table = run(request["query"])
    figures = {"seconds": time.perf_counter() - start, "cpuSeconds": time.process_time() - cpu}
    print(json.dumps({**figures, "answer": f"{table.num_rows} {pc.sum(table['id'])}"}), flush=True)
    del table
spark.stop()
