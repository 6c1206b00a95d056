"""The benchmark's steps in Python: making the common input files, and running freestiler."""

import sys
import time

import freestiler
import geopandas


def convert(source: str, target: str, *columns: str) -> None:
    frame = geopandas.read_file(source, columns=list(columns))
    frame[frame.geometry.notna()].to_file(target, driver="GeoJSONSeq")


def tile(source: str, target: str, min_zoom: str, max_zoom: str) -> None:
    """Prints the seconds spent reading, which are GeoPandas' and not the tiler's own."""
    start = time.perf_counter()
    frame = geopandas.read_file(source)
    print(time.perf_counter() - start)
    freestiler.freestile(frame, target, min_zoom=int(min_zoom), max_zoom=int(max_zoom), generate_ids=False, quiet=True)


if __name__ == "__main__":
    (convert if sys.argv[1] == "convert" else tile)(*sys.argv[2:])
