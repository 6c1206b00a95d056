/** Many raster files as the tiles of one map. */

import type { DrawSettings, MapSplit, SceneFacts } from "../../../client/catalogue/stages.js";
import { areasOf, overlap, TILE_PIXELS, type TileRange, tilesOver } from "../../../client/catalogue/web-mercator.js";
import { InputError } from "../../input-error.js";
import { openSubdataset, selectorsOf, subdatasetName } from "../description.js";
import { Raster } from "../raster.js";
import { type Canvas, isBlank } from "./canvas.js";
import { stretchOf } from "./colours.js";
import { footprintOf } from "./footprint.js";
import { image } from "./image.js";
import { Scene } from "./scene.js";
import { drawn, type MapTile } from "./xyz.js";

export function surveyScene(path: string, subdataset: string, rescale: string): SceneFacts {
  return opened(path, subdataset, (raster) => ({ path, ...footprintOf(raster), stretch: stretchOf(raster, rescale) }));
}

export function* drawSplit(settings: DrawSettings, { z, ranges }: MapSplit): Generator<MapTile> {
  const covered = ({ bounds }: SceneFacts): TileRange[] =>
    areasOf(bounds)
      .flatMap((area) => ranges.map((range) => overlap(tilesOver(area, z), range)))
      .filter((range) => range !== undefined);
  const scenes = settings.scenes.filter((scene) => covered(scene).length > 0);
  // One file is open at a time, since a tile of a low zoom may show thousands.
  const paint = (canvas: Canvas): void => {
    for (const scene of scenes) {
      if (canvas.gapsIn(scene.bounds).length === 0) continue;
      opened(scene.path, settings.subdataset, (raster) =>
        new Scene(raster, scene, settings.resampling, scene.stretch).paint(canvas),
      );
    }
  };
  for (const { x, y, colours } of drawn(z, scenes.flatMap(covered), TILE_PIXELS, paint))
    if (!isBlank(colours)) yield { z, x, y, bytes: image(colours, TILE_PIXELS, settings.format) };
}

function opened<R>(path: string, subdataset: string, work: (raster: Raster) => R): R {
  using file = Raster.openFile(path);
  if (subdataset === "" && file.bandCount === 0) {
    const names = selectorsOf(file).map(subdatasetName).join(", ");
    throw new InputError(`${path} has no bands of its own. Choose a subdataset: ${names}.`);
  }
  using part = subdataset === "" ? undefined : openSubdataset(file, subdataset);
  return work(part ?? file);
}
