/** Rasters that are hard to draw, and what their tiles should be, by rasterio, pyproj and NumPy. */

import { withPeers } from "../python-peers.js";

/** Each is noise in patches of 4 pixels, so that a pixel out of place shows. */
export const writeScenes = (folder: string): Promise<unknown> =>
  withPeers(
    `
import os, numpy as np, rasterio
from rasterio import Affine
os.chdir(given)
rng = np.random.default_rng(1)
def noise(bands, height=64, width=96):
    return rng.integers(1, 256, (bands, height // 4, width // 4)).repeat(4, 1).repeat(4, 2).astype("uint8")
def holed(values, missing):
    values[:, 8:24, 8:40] = missing
    return values
def write(name, values, transform, crs, then=lambda file: None, **more):
    os.makedirs(os.path.dirname(name) or ".", exist_ok=True)
    count, height, width = values.shape
    with rasterio.open(name + ".tif", "w", "GTiff", width, height, count, crs, transform, values.dtype, **more) as file:
        then(file)
        file.write(values)
utm = Affine(1000, 0, 400000, 0, -1000, 5700000), "EPSG:32632"
write("grey", noise(1), *utm)
rgb = holed(noise(3), 0)
rgb[1:, 40:, 60:] = 0
write("rgb", rgb, *utm, nodata=0)
write("rgba", np.concatenate([noise(3), holed(np.full((1, 64, 96), 128, "uint8"), 0)]), *utm, photometric="RGB", alpha="YES")
write("masked", noise(3), *utm, lambda file: file.write_mask(holed(np.ones((1, 64, 96), bool), False)[0]))
write("palette", holed(noise(1), 0), *utm, lambda file: file.write_colormap(1, {i: (i, 255 - i, i * 7 % 256) for i in range(256)}), nodata=0)
write("int16", holed(noise(3).astype("int16") * 20 - 1000, -9999), *utm, nodata=-9999)
write("nan", holed(noise(1).astype("float32") / 1000, np.nan), *utm)
write("stray-nan", holed(noise(1).astype("float32"), np.nan), *utm, nodata=-9999)
write("grey-alpha", np.concatenate([noise(1), holed(np.full((1, 64, 96), 255, "uint8"), 0)]), *utm, alpha="YES")
write("empty", np.zeros((1, 64, 96), "uint16"), *utm, nodata=0)
write("south-up", noise(1), Affine(1000, 0, 400000, 0, 1000, 5636000), utm[1])
write("rotated", noise(1), utm[0] * Affine.rotation(30), utm[1])
write("northing-first", noise(1), Affine(1000, 0, 4300000, 0, -1000, 3100000), "EPSG:3035")
write("globe", noise(1), Affine(3.75, 0, -180, 0, -180 / 64, 90), "EPSG:4326")
write("0-360", noise(1), Affine(3.75, 0, -1.875, 0, -180 / 64, 90), "EPSG:4326")
write("past-180", noise(1), Affine(0.25, 0, 160, 0, -0.25, 8), "EPSG:4326")
write("before-180", noise(1), Affine(0.25, 0, -184, 0, -0.25, 8), "EPSG:4326")
write("fiji", noise(1), Affine(5000, 0, 600000, 0, -5000, 8200000), "EPSG:32760")
write("mercator", noise(1), Affine(20000, 0, 19e6, 0, -20000, 2e6), "EPSG:3857")
write("disc", noise(1), Affine(115000, 0, -5.52e6, 0, -172500, 5.52e6), "+proj=geos +h=35785831 +lon_0=140 +datum=WGS84")
write("pole", noise(1), Affine(60000, 0, -2500000, 0, -60000, 2000000), "EPSG:3413")
# Large enough to be thinned, with patches that are still many pixels wide from afar.
large = lambda values: values.repeat(16, 1).repeat(16, 2)
write("large", large(noise(3)), utm[0] * Affine.scale(1 / 16), utm[1], lambda file: file.write_mask(large(holed(np.ones((1, 64, 96), bool), False))[0]))
write("nowhere", noise(1), utm[0], None)
# One scene, and the same in four parts. A fifth lies under them, and fills their hole.
whole = holed(noise(1).astype("uint16") * np.arange(1, 97, dtype="uint16"), 0)
for row in (0, 32):
    for column in (0, 48):
        write(f"parts/a{row}-{column}", whole[:, row:row + 32, column:column + 48], utm[0] * Affine.translation(column, row), utm[1], nodata=0)
write("parts/b/under", np.full((1, 40, 60), 9000, "uint16"), *utm)
write("joined", np.where(whole == 0, 9000, whole).astype("uint16"), *utm)
`,
    folder,
  );

export interface Drawing {
  /** The raster, as GDAL names it. */
  readonly path: string;
  readonly resampling: "near" | "bilinear";
  /** The values that become 0 and 255. By default a Byte's own, and otherwise each band's extremes. */
  readonly limits?: readonly [number, number];
  readonly tiles: readonly { z: number | null; x: number | null; y: number | null; bytes: Uint8Array | null }[];
}

export interface Verdict {
  /** Of the pixels that are visible or should be, the share that is more than 1 from its right colour. */
  readonly wrong: number;
  /** The mean difference of their levels. */
  readonly error: number;
  readonly visible: number;
  /** Pixels that are transparent, though they and their neighbours should be visible. */
  readonly gaps: number;
  /** Tiles that hold the centre of a valid pixel, and were not given. */
  readonly missing: readonly string[];
  readonly formats: readonly string[];
  /** Of the decoded pixels. */
  readonly digest: string;
}

/** The nearest pixel is found for each of a tile's by pyproj alone. Blending is rasterio's warp. */
export function judge(drawings: readonly Drawing[]): Promise<Verdict[]> {
  const sent = drawings.map(({ tiles, ...drawing }) => ({
    ...drawing,
    tiles: tiles.map(({ z, x, y, bytes }) => [z, x, y, Buffer.from(bytes ?? []).toString("base64")]),
  }));
  return withPeers(
    `
import base64, functools, hashlib, warnings, numpy as np, pyproj, rasterio
from rasterio import Affine
from rasterio.vrt import WarpedVRT
warnings.simplefilter("ignore")
REACH = np.pi * 6378137
way = functools.cache(lambda source, target: pyproj.Transformer.from_crs(source, target, always_xy=True))

@functools.cache
def coloured(path, limits):
    with rasterio.open(path) as file:
        values = file.read([1, 2, 3] if file.count >= 3 else [1, 1, 1]).astype(float)
        alpha = file.dataset_mask() * np.isfinite(values[0])
        if file.colorinterp[0].name == "palette":
            table = file.colormap(1)
            values = np.array([table[i][:3] for i in range(256)])[values[0].astype(int)].transpose(2, 0, 1)
        elif (limits or file.dtypes[0] != "uint8") and alpha.any():
            for band in values:
                low, high = limits or (band[alpha > 0].min(), band[alpha > 0].max())
                band[:] = (band - low) / (high - low) * 255
        crs = file.crs.to_wkt() if file.crs else "EPSG:4326"
        return np.concatenate([np.nan_to_num(values) * (alpha > 0), [alpha]]), file.transform, crs

def expected(rgba, transform, crs, resampling, z, x, y, size):
    step = 2 * REACH / 2**z
    grid = Affine(step / size, 0, x * step - REACH, 0, -step / size, REACH - y * step)
    if resampling == "bilinear":
        with rasterio.open("", "w+", "MEM", *rgba.shape[:0:-1], 4, crs, transform, "float64", -1e9) as file:
            file.write(np.where(rgba[3] > 0, rgba, -1e9))
            with WarpedVRT(file, crs="EPSG:3857", transform=grid, width=size, height=size, nodata=0, tolerance=1e-4,
                    resampling=rasterio.enums.Resampling.bilinear, XSCALE=1, YSCALE=1) as warped:
                return warped.read()
    east, north = way("EPSG:3857", crs).transform(*(grid * np.meshgrid(np.arange(size) + 0.5, np.arange(size) + 0.5)))
    if crs.startswith(("GEOG", "EPSG:4326")):
        east = (east - transform.c) % 360 + transform.c
    elif "Pseudo-Mercator" in crs:
        east = (east - transform.c) % (2 * REACH) + transform.c
    column, row = np.floor(~transform * (east, north))
    inside = (column >= 0) & (column < rgba.shape[2]) & (row >= 0) & (row < rgba.shape[1])
    return rgba[:, np.where(inside, row, 0).astype(int), np.where(inside, column, 0).astype(int)] * inside

def needed(rgba, transform, crs, zooms):
    row, column = (index[::7] + 0.5 for index in np.nonzero(rgba[3]))
    lon, lat = way(crs, "EPSG:4326").transform(*(transform * (column, row)))
    x, y = (lon + 180) % 360 / 360, (1 - np.arcsinh(np.tan(np.radians(lat))) / np.pi) / 2
    return {(z, int(a * 2**z), int(b * 2**z)) for z in zooms for a, b in zip(x, y) if 0 <= b < 1}

def verdict(drawing):
    source = coloured(drawing["path"], tuple(drawing.get("limits", ())))
    digest, formats, differences, gaps = hashlib.sha1(), set(), [np.zeros(0)], 0
    for z, x, y, data in sorted(drawing["tiles"]):
        with rasterio.MemoryFile(base64.b64decode(data)) as memory, memory.open() as file:
            got = np.concatenate([file.read([1, 2, 3]), [file.dataset_mask()]])
            formats.add(f"{file.driver} {file.width}x{file.height}")
        digest.update(got.tobytes())
        want = expected(*source, drawing["resampling"], z, x, y, got.shape[1]).clip(0, 255).round()
        differences.append(np.abs(got - want).max(0)[(got[3] > 0) | (want[3] > 0)])
        shown = want[3] > 0
        deep = shown[1:-1, 1:-1] & shown[:-2, 1:-1] & shown[2:, 1:-1] & shown[1:-1, :-2] & shown[1:-1, 2:]
        gaps += int((deep & (got[3, 1:-1, 1:-1] == 0)).sum())
    every = np.concatenate(differences)
    addresses = {tuple(tile[:3]) for tile in drawing["tiles"]}
    missing = needed(*source, {z for z, _, _ in addresses}) - addresses
    return dict(wrong=(every > 1).sum() / max(1, every.size), error=every.sum() / max(1, every.size), visible=every.size,
        gaps=gaps, missing=["%d/%d/%d" % tile for tile in missing], formats=sorted(formats), digest=digest.hexdigest())

print(json.dumps([verdict(drawing) for drawing in given]))
`,
    sent,
  );
}
