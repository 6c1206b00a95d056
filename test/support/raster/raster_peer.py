"""What rasterio makes of rasters. `withPeers` runs this text, followed by a call of one of its functions."""

import json
import math
import warnings

import numpy as np
import rasterio
import shapely
from rasterio.features import geometry_mask, geometry_window
from rasterio.transform import Affine
from rasterio.vrt import WarpedVRT
from rasterio.warp import Resampling, reproject
from rasterio.windows import Window

warnings.simplefilter("ignore")

UTM = Affine(30, 0, 500_000, 0, -30, 4_000_000)


def answer(value):
    print(json.dumps(value).replace("NaN", '"NaN"'))


def write_awkward(folder):
    random = np.random.default_rng(8)

    def write(name, pixels, transform=UTM, crs="EPSG:32633", mask=None, **profile):
        count, height, width = pixels.shape
        size = {"count": count, "height": height, "width": width, "dtype": pixels.dtype}
        with rasterio.open(f"{folder}/{name}.tif", "w", transform=transform, crs=crs, **size, **profile) as out:
            out.write(pixels)
            out.update_tags(MADE="for a test")
            out.update_tags(1, UNIT="metre")
            if mask is not None:
                out.write_mask(mask)
        return f"{folder}/{name}.tif"

    def noise(count, dtype):
        return (random.random((count, 37, 50)) * 200).astype(dtype)

    holed = noise(2, "float32")
    holed[holed < 40] = np.nan
    rgba = noise(4, "uint8")
    rgba[3] = np.where(rgba[3] < 60, 0, 255)
    return [
        write("plain", noise(3, "uint16")),
        write("nan", holed, nodata=np.nan),
        write("empty", np.full((1, 37, 50), -9999, "int16"), nodata=-9999),
        write("alpha", rgba, photometric="RGB", alpha="YES"),
        write("masked", noise(1, "float64"), mask=noise(1, "uint8")[0] > 50),
        write("south-up", noise(1, "int32"), Affine(30, 0, 500_000, 0, 30, 4_000_000), nodata=7),
        write("rotated", noise(1, "uint8"), UTM * Affine.rotation(25), nodata=0),
        write("northing-first", noise(1, "int8"), Affine(30, 0, 1_750_000, 0, -30, 5_430_000), "EPSG:2193", nodata=1),
    ]


def sources(paths):
    """Each file, or each of its subdatasets."""
    for path in paths:
        with rasterio.open(path) as file:
            inner = [name.rsplit(":", 1)[1] for name in file.subdatasets]
        yield from [{"path": path, "part": name} for name in inner or [None]]


def opened(source):
    return rasterio.open(f'NETCDF:"{source["path"]}":{source["part"]}' if source["part"] else source["path"])


def valid(raster):
    pixels = raster.read(masked=True)
    return np.ma.masked_invalid(pixels) if pixels.dtype.kind == "f" else pixels


def facts(source):
    with opened(source) as raster:
        t, width, height = raster.transform, raster.width, raster.height
        bands = [band.compressed() for band in valid(raster)]
        column, row = width // 3, height // 2
        x, y = raster.xy(row, column)
        corners = [t * corner for corner in [(0, 0), (width, 0), (0, height), (width, height)]]
        triangle = [(0.213, 0.171), (0.823, 0.337), (0.431, 1.207)]

        def each(measure):
            return [float(measure(band)) if band.size else None for band in bands]

        return {
            **source,
            "column": column,
            "row": row,
            "x": x,
            "y": y,
            "shape": shapely.Polygon([t * (u * width, v * height) for u, v in triangle]).wkt,
            "expected": {
                "width": width,
                "height": height,
                "numbands": raster.count,
                "srid": raster.crs and raster.crs.to_epsg(90),
                "format": "GTiff" if source["part"] else raster.driver,
                "type": [rasterio.dtypes.typename_fwd[rasterio.dtypes.dtype_rev[name]] for name in raster.dtypes],
                "getnodata": None if raster.nodata is None else raster.nodatavals,
                "upperleftx": t.c,
                "upperlefty": t.f,
                "scalex": t.a,
                "scaley": t.e,
                "skewx": t.b,
                "skewy": t.d,
                "pixelwidth": raster.res[0],
                "pixelheight": raster.res[1],
                "rotation": math.atan(t.d / t.a),
                "georeference": dict(
                    zip(["upperLeftX", "scaleX", "skewX", "upperLeftY", "skewY", "scaleY"], t.to_gdal(), strict=True)
                ),
                "boundingbox": shapely.MultiPoint(corners).bounds,
                "avg": each(lambda band: band.mean(dtype="float64")),
                "min": each(np.min),
                "max": each(np.max),
                "median": each(lambda band: np.median(band.astype("float64") if band.dtype == "float32" else band)),
                "pixelcount": [band.size for band in bands],
                "isempty": not any(band.size for band in bands),
                "histogram": {
                    f"band_{n}": np.histogram(band, 4, (0.25, 128.25))[0].tolist() for n, band in enumerate(bands, 1)
                },
                "rastertoworldcoord": {"x": x, "y": y},
                "rastertoworldcoordx": x,
                "rastertoworldcoordy": y,
                "worldtorastercoord": {"x": column, "y": row},
                "worldtorastercoordx": column,
                "worldtorastercoordy": row,
                "sample": raster.read(window=Window(column, row, 1, 1)).ravel().tolist(),
            },
        }


def share_differing(path, transform, expected):
    """Of a result's pixels, in value or in validity. Text where the grid itself differs."""
    with rasterio.open(path) as made:
        pixels = valid(made)
        if pixels.shape != expected.shape or not np.allclose(made.transform, transform, rtol=1e-9, atol=1e-9):
            return f"{pixels.shape} at {tuple(made.transform)}, not {expected.shape} at {tuple(transform)}"
    hidden, wanted = np.ma.getmaskarray(pixels), np.ma.getmaskarray(expected)
    return float(((hidden != wanted) | (~wanted & (pixels.data != expected.data))).mean())


def data_bands(raster):
    return [n for n, meaning in enumerate(raster.colorinterp) if meaning.name != "alpha"]


def clipped(source, all_touched):
    with opened(source) as raster:
        shape = shapely.from_wkt(source["shape"])
        window = geometry_window(raster, [shape])
        transform = raster.window_transform(window)
        pixels = valid(raster)[(slice(None), *window.toslices())]
        outside = geometry_mask([shape], pixels.shape[1:], transform, all_touched)
        for n in range(raster.count):
            pixels[n, outside] = np.ma.masked if n in data_bands(raster) else 0
        return transform, pixels


def warped(source, srid):
    """By nearest neighbour, as the number of the source's pixel, so that every kind of mask is warped alike."""
    with opened(source) as raster:
        t, crs, size = raster.transform, raster.crs or "EPSG:4326", (raster.width, raster.height)
        with WarpedVRT(raster, src_crs=crs, crs=srid) as suggested:
            transform, width, height = suggested.transform, suggested.width, suggested.height
        numbers = np.arange(size[0] * size[1], dtype="int32").reshape(size[::-1])
        found = np.full((height, width), -1, "int32")
        place = {"src_transform": t, "src_crs": crs, "dst_transform": transform, "dst_crs": srid}
        reproject(numbers, found, **place, dst_nodata=-1, resampling=Resampling.nearest)
        pixels = valid(raster).reshape(raster.count, -1)[:, found]
        for n in range(raster.count):
            if n not in data_bands(raster):
                pixels[n] = np.where(found < 0, 0, pixels[n].filled(0))
            else:
                pixels[n, found < 0] = np.ma.masked
        return transform, pixels


def judge(cases):
    """Each case has a source, the name of one of the functions above, its argument, and each tier's result."""
    verdicts = []
    for case in cases:
        transform, expected = globals()[case["by"]](case["source"], case["argument"])
        verdicts.append([share_differing(path, transform, expected) for path in case["results"]])
    return verdicts


def window(source, bounds):
    bands, left, top, width, height = bounds
    with opened(source) as raster:
        part = Window(left, top, width, height)
        return raster.window_transform(part), valid(raster)[([n - 1 for n in bands], *part.toslices())]
