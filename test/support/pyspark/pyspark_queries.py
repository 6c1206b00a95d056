"""Runs queries through PySpark's Connect client. Reads them as JSON, and prints each one's schema and rows."""

import datetime
import decimal
import json
import math
import os
import sys

from pyspark.sql import Row, SparkSession, Window
from pyspark.sql import functions as F

EPOCH = datetime.datetime(1970, 1, 1)
MICROSECOND = datetime.timedelta(microseconds=1)


def plain(value):
    """The form that the other client's values are put into too. The time zone is UTC."""
    if isinstance(value, float) and not math.isfinite(value):
        return json.dumps(value)
    if isinstance(value, int) and abs(value) >= 2**53:
        return str(value)
    if isinstance(value, decimal.Decimal):
        return format(value, "f")
    if isinstance(value, (bytes, bytearray)):
        return value.hex()
    if isinstance(value, datetime.datetime):
        return {"micros": str((value - EPOCH) // MICROSECOND)}
    if isinstance(value, datetime.date):
        return plain(datetime.datetime(value.year, value.month, value.day))
    if isinstance(value, datetime.timedelta):
        return {"micros": str(value // MICROSECOND)}
    if isinstance(value, Row):
        return {name: plain(item) for name, item in value.asDict().items()}
    if isinstance(value, dict):
        return [[plain(key), plain(item)] for key, item in value.items()]
    if isinstance(value, list):
        return [plain(item) for item in value]
    return value.toPython() if hasattr(value, "toPython") else value


request = json.load(sys.stdin)
spark = SparkSession.builder.remote(os.environ["SPARK_REMOTE"]).getOrCreate()
names = {"spark": spark, "F": F, "Window": Window, "datetime": datetime, "decimal": decimal}
names |= {name: spark.sql(sql) for name, sql in request["tables"].items()}


def run(query):
    try:
        frame = eval(query, names)
        schema = [[field.name, field.dataType.simpleString()] for field in frame.schema]
        return {"schema": schema, "rows": [plain(row) for row in frame.collect()]}
    except Exception as error:
        return {"failure": str(error)[:500]}


print(json.dumps([run(query) for query in request["queries"]]))
spark.stop()
