import { archiveStages } from "./archive-stages.js";
import { crsStages } from "./crs-stages.js";
import { outputStages } from "./output-stages.js";
import { parquetStages } from "./parquet-stages.js";
import { rasterFileStages } from "./raster-file-stages.js";
import { rasterMapStages } from "./raster-map-stages.js";
import { shardStages } from "./shard-stages.js";
import { sourceStages } from "./source-stages.js";
import type { StageBinding } from "./stage-kernel.js";
import { tilingStages } from "./tiling-stages.js";
import { vectorWriteStages } from "./vector-write-stages.js";
import { workerStages } from "./worker-stages.js";

export const stageBindings: readonly StageBinding[] = [
  ...sourceStages,
  ...crsStages,
  ...workerStages,
  ...tilingStages,
  ...outputStages,
  ...rasterFileStages,
  ...archiveStages,
  ...shardStages,
  ...rasterMapStages,
  ...vectorWriteStages,
  ...parquetStages,
];
