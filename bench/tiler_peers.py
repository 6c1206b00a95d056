"""The tiling benchmark's steps in Python: making the input files, and running freestiler."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator
from typing import Any

# DuckDB's, which most published GeoParquet has.
ROW_GROUP = 122_880


def write_parquet(tables: Iterable[Any], target: str) -> None:
    import pyarrow as pa
    import pyarrow.parquet as pq

    columns = {"geometry": {"encoding": "WKB", "geometry_types": []}}
    geo = json.dumps({"version": "1.1.0", "primary_column": "geometry", "columns": columns})
    whole = pa.concat_tables(tables).replace_schema_metadata({"geo": geo})
    pq.write_table(whole, target, row_group_size=ROW_GROUP)


def from_file(source: str, target: str, *columns: str) -> None:
    """GeoParquet of the features that have a geometry."""
    import geopandas

    frame = geopandas.read_file(source, columns=list(columns))
    frame[frame.geometry.notna()].to_parquet(target, index=False)


def from_lines(source: str, target: str) -> None:
    """GeoParquet of generated points, or polygons of one ring. GDAL would take ten times as long."""
    import numpy as np
    import pyarrow as pa
    import pyarrow.json
    import shapely

    def tables() -> Iterator[Any]:
        for batch in pyarrow.json.open_json(source, read_options=pyarrow.json.ReadOptions(block_size=32 << 20)):
            positions = batch["geometry"].field("coordinates")
            if batch["geometry"].field("type")[0].as_py() == "Point":
                shapes = shapely.points(positions.flatten().to_numpy().reshape(-1, 2))
            else:
                rings = positions.flatten()
                xy = rings.flatten().flatten().to_numpy().reshape(-1, 2)
                owners = np.repeat(np.arange(len(rings)), rings.value_lengths())
                shapes = shapely.polygons(shapely.linearrings(xy, indices=owners))
            yield pa.Table.from_struct_array(batch["properties"]).append_column("geometry", [shapely.to_wkb(shapes)])

    write_parquet(tables(), target)


def flatgeobuf(source: str, target: str) -> None:
    import pyarrow.parquet as pq
    import pyogrio

    layer = {"geometry_name": "geometry", "geometry_type": "Unknown", "crs": "EPSG:4326"}
    pyogrio.write_arrow(pq.read_table(source), target, driver="FlatGeobuf", SPATIAL_INDEX="NO", **layer)


def tile(source: str, target: str, min_zoom: str, max_zoom: str, drop_rate: str = "") -> None:
    import freestiler

    zooms = {"min_zoom": int(min_zoom), "max_zoom": int(max_zoom)}
    freestiler.freestile_file(source, target, **zooms, drop_rate=float(drop_rate) if drop_rate else None, quiet=True)


STEPS: dict[str, Callable[..., None]] = {step.__name__: step for step in (from_file, from_lines, flatgeobuf, tile)}

if __name__ == "__main__":
    STEPS[sys.argv[1]](*sys.argv[2:])
