"""Rasters that are hard to put on H3, and what rasterio, pyproj, Shapely and h3 make of them."""

import base64
from collections import defaultdict
from pathlib import Path

import h3.api.basic_int as h3
import numpy as np
import rasterio
import shapely
from pyproj import Transformer
from rasterio import Affine
from rasterio.windows import Window

UTM = Affine(30, 0, 500_000, 0, -30, 5_700_000)
PENTAGON_LAT, PENTAGON_LON = h3.cell_to_latlng(h3.get_pentagons(0)[0])

# Name, CRS, geotransform, width, height and resolution.
GRIDS = [
    ("utm", "EPSG:32632", UTM, 40, 30, 9),
    ("south-up", "EPSG:32632", Affine(30, 0, 500_000, 0, 30, 5_699_100), 40, 30, 9),
    ("rotated", "EPSG:27700", Affine.translation(530_000, 180_000) * Affine.rotation(35) * Affine.scale(9), 40, 30, 10),
    ("northing-first", "EPSG:2180", Affine(90, 0, 600_000, 0, -90, 500_000), 40, 30, 8),
    ("no-crs", None, Affine(0.01, 0, 10, 0, -0.01, 50), 30, 20, 6),
    ("0-to-360", "EPSG:4326", Affine(5, 0, 0, 0, -5, 20), 72, 8, 0),
    ("past-180", "EPSG:4326", Affine(0.1, 0, 178.5, 0, -0.1, -16), 20, 20, 4),
    ("before-180", "EPSG:4326", Affine(0.1, 0, -180.05, 0, -0.1, 66), 20, 20, 4),
    ("across-180", "EPSG:32660", Affine(9000, 0, 600_000, 0, -9000, 5_000_000), 40, 20, 3),
    ("pole", "EPSG:3031", Affine(9000, 0, -170_000, 0, -9000, 140_000), 40, 30, 3),
    ("globe", "EPSG:4326", Affine(6, 0, -180, 0, -6, 90), 60, 30, 0),
    ("globe-on-its-side", "EPSG:4326", Affine(0, 6, -180, -6, 0, 12), 4, 60, 0),
    ("over-the-pole", "EPSG:4326", Affine(10, 0, -185, 0, -2, 91), 36, 5, 1),
    ("pentagon", "EPSG:4326", Affine(0.02, 0, PENTAGON_LON - 0.3, 0, -0.01, PENTAGON_LAT + 0.15), 30, 30, 5),
    ("tiny", "EPSG:32632", UTM, 3, 2, 2),
    ("large-pixels", "EPSG:32632", UTM, 3, 2, 12),
    ("finest", "EPSG:32632", Affine(0.1, 0, 500_000, 0, -0.1, 5_700_000), 40, 30, 15),
    *[(name, "EPSG:32632", UTM, 40, 20, 9) for name in ("nodata", "nan", "mask", "alpha", "all-nodata")],
]


def write_fixtures(folder):
    random = np.random.default_rng(3)
    cases = []
    for name, crs, transform, width, height, resolution in GRIDS:
        data = random.integers(0, 200, (4 if name == "alpha" else 2, height, width)).astype("uint8")
        holes = random.random(data.shape) < (2 if name == "all-nodata" else 0.3)
        holes[:, :, 5:25] = True
        profile = {"width": width, "height": height, "count": len(data), "crs": crs, "transform": transform}
        if name.endswith("nodata"):
            data[holes], profile["nodata"] = 255, 255
        elif name == "nan":
            data, profile["nodata"] = np.where(holes, np.nan, 1e9 + data / 7), np.nan
        elif name == "alpha":
            data[3] = np.where(holes[0], 0, 255)
            profile.update(photometric="RGB", alpha="YES")
        path = f"{folder}/{name}.tif"
        with rasterio.open(path, "w", dtype=data.dtype, **profile) as out:
            out.write(data)
            if name == "mask":
                out.write_mask(~holes[0])
        cases.append({"name": name, "path": path, "address": path, "resolution": resolution})
    return cases


def write_blank(path, crs, transform, size):
    profile = {"width": size, "height": size, "count": 1, "dtype": "uint8", "tiled": True, "sparse_ok": True}
    rasterio.open(path, "w", crs=crs, transform=transform and Affine(*transform), **profile).close()


def sample_cases(folder, scratch, side):
    """Each file or subdataset, or the middle of a larger one, at a resolution with some 300 pixels to a cell."""
    cases = []
    for path in sorted(str(path) for path in Path(folder).rglob("*.*")):
        with rasterio.open(path) as file:
            addresses = file.subdatasets or [path]
        for address in addresses:
            name = address.replace(folder, "")
            case = {"name": name, "path": path, "address": address}
            with rasterio.open(address) as source:
                if source.width * source.height > side * side:
                    case["path"] = case["address"] = write_middle(source, f"{scratch}/{len(cases)}.tif", side)
                elif address != path:
                    case["subdataset"] = address.split(":")[-1]
                step = directions(source, source.width / 2 + np.arange(2), np.full(2, source.height / 2))
            area = 300 * np.sum((step[1] - step[0]) ** 2)
            case["resolution"] = int(np.clip(np.round(np.log(4 * np.pi / 122 / area) / np.log(7)), 0, 15))
            cases.append(case)
    return cases


def write_middle(source, path, side):
    width, height = min(side, source.width), min(side, source.height)
    window = Window((source.width - width) // 2, (source.height - height) // 2, width, height)
    profile = {"driver": "GTiff", "width": width, "height": height, "transform": source.window_transform(window)}
    with rasterio.open(path, "w", **{**source.meta, **profile}) as out:
        out.write(source.read(window=window))
    return path


def degrees(source, columns, rows):
    to_degrees = Transformer.from_crs(source.crs.to_wkt() if source.crs else 4326, 4326, always_xy=True)
    t = source.transform
    lon, lat = to_degrees.transform(t.c + columns * t.a + rows * t.b, t.f + columns * t.d + rows * t.e)
    return lon, np.clip(lat, -90, 90)


def vectors(lon, lat):
    lon, lat = np.radians(lon), np.radians(lat)
    return np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=-1)


def directions(source, columns, rows):
    return vectors(*degrees(source, columns, rows))


def cells_at(source, columns, rows, resolution):
    lon, lat = degrees(source, columns, rows)
    places = zip(lat.ravel().tolist(), lon.ravel().tolist(), strict=True)
    return np.array([h3.latlng_to_cell(y, x, resolution) for y, x in places], dtype="int64").reshape(lon.shape)


def cells_of_centres(source, resolution):
    rows, columns = np.indices(source.shape)
    return cells_at(source, columns + 0.5, rows + 0.5, resolution).ravel()


def valid_pixels(source):
    return ((source.read_masks() > 0) & ~np.isnan(source.read())).reshape(source.count, -1)


def reduced(case, measures):
    """The measures of each "band cell"."""
    known = {"avg": np.mean, "count": len, "variance": np.var, "stddev": np.std}
    functions = {name: known.get(name) or getattr(np, name) for name in measures}
    result = {}
    with rasterio.open(case["address"]) as source:
        cells = cells_of_centres(source, case["resolution"])
        order = np.argsort(cells, kind="stable")
        for band, valid in enumerate(valid_pixels(source), 1):
            pixels = order[valid[order]]
            ids, starts = np.unique(cells[pixels], return_index=True)
            values = source.read(band).ravel()[pixels].astype("float64")
            for cell, group in zip(ids, np.split(values, starts)[1:], strict=True):
                result[f"{band} {cell}"] = {name: float(function(group)) for name, function in functions.items()}
    return result


def centroid_pixels(case):
    """For each cell, the numbers of the valid pixels whose centres it holds."""
    with rasterio.open(case["address"]) as source:
        cells, valid = cells_of_centres(source, case["resolution"]), valid_pixels(source)[:3].any(axis=0)
    return {str(cell): np.flatnonzero(valid & (cells == cell)).tolist() for cell in np.unique(cells[valid])}


def covering_pixels(case):
    """For each cell, the valid pixels that it surely overlaps, and those that it comes within 0.2% of."""
    steps = np.linspace(-1, 1, 9)[:-1]
    across, down = (
        np.r_[steps, steps * 0 + 1, -steps, steps * 0 - 1],
        np.r_[steps * 0 - 1, steps, steps * 0 + 1, -steps],
    )
    with rasterio.open(case["address"]) as source:
        rows, columns = np.indices(source.shape).reshape(2, -1, 1) + 0.5
        inner, outer = (directions(source, columns + across * half, rows + down * half) for half in (0.498, 0.502))
        met = cells_at(source, columns + across[::2] * 0.4, rows + down[::2] * 0.4, case["resolution"])
        valid = valid_pixels(source)[:3].any(axis=0)
    near = defaultdict(set)
    for cell in np.unique(met).tolist():
        for other in h3.grid_disk(cell, 1):
            near[other].update(np.flatnonzero((met == cell).any(axis=1)).tolist())
    result = {}
    for cell, candidates in near.items():
        pixels = np.array(sorted(candidates))
        sure, possible = (pixels[overlaps(cell, rings[pixels])] for rings in (inner, outer))
        if len(possible):
            pixel_lists = {"sure": sure[valid[sure]].tolist(), "possible": possible[valid[possible]].tolist()}
            result[str(cell)] = {"longitudes": longitudes(cell), "isSure": len(sure) > 0, **pixel_lists}
    return result


def longitudes(cell):
    """How many degrees of them it spans."""
    if cell in (h3.latlng_to_cell(pole, 0, h3.get_resolution(cell)) for pole in (-90, 90)):
        return 360
    return float(np.ptp(np.unwrap([lon for _, lon in h3.cell_to_boundary(cell)], period=360)))


def overlaps(cell, rings):
    """Tested on the plane that touches the cell's centre, where its edges are straight."""
    centre = vectors(*h3.cell_to_latlng(cell)[::-1])
    outline = vectors(*np.array(h3.cell_to_boundary(cell)).T[::-1])
    first = np.cross(centre, outline[0] - centre)
    axes = np.stack([first, np.cross(centre, first)], axis=1)
    cell_shape, pixel_shapes = (
        shapely.polygons((points / (points @ centre)[..., None] - centre) @ axes) for points in (outline, rings)
    )
    return shapely.intersects(cell_shape, pixel_shapes)


def read_chips(case, chips):
    """Each chip's place in its source and its valid pixels, and whether those have the source's values and validity."""
    result = []
    with rasterio.open(case["address"]) as source:
        data, masks = source.read(), source.read_masks()
        for content in chips:
            with rasterio.MemoryFile(base64.b64decode(content)) as file, file.open() as chip:
                left, top = (round(value) for value in ~source.transform * (chip.transform * (0, 0)))
                own_masks = chip.read_masks()
                rows, columns = np.nonzero(own_masks[:3].any(axis=0))
                own, original = np.s_[:, rows, columns], np.s_[:, rows + top, columns + left]
                is_same = (
                    chip.crs == source.crs
                    and np.array_equal(chip.read()[own], data[original], equal_nan=True)
                    and np.array_equal(own_masks[own], masks[original])
                )
                pixels = ((rows + top) * source.width + columns + left).tolist()
                result.append({"width": chip.width, "height": chip.height, "pixels": pixels, "isSame": is_same})
    return result
