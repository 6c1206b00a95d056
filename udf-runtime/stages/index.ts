import type { StageBinding } from "../binding.js";
import { archiveStages } from "./archive.js";
import { sourceStages } from "./source.js";
import { tilingStages } from "./tiling.js";

export const stageBindings: readonly StageBinding[] = [...sourceStages, ...tilingStages, ...archiveStages];
