import { GDAL_MISSING, type GdalBuild } from "../catalogue/gdal.js";
import type { WorkerReport } from "../catalogue/stages.js";
import { once } from "../connect/once.js";
import type { Remedies } from "../connect/remedies.js";
import type { Shipments } from "./shipments.js";

type Supply = (build: GdalBuild) => Promise<unknown>;

/** Sees to it that the workers have GDAL. */
export class GdalSupply {
  /** For work that is sure to need it. */
  readonly ensure: Supply;

  /** Other work gets it through `remedies`, once a worker has missed it. */
  constructor(remedies: Remedies, supply: Supply) {
    this.ensure = once(supply);
    remedies.add(GDAL_MISSING, () => this.ensure("vector"));
  }

  /** For vector work that can do without it. Says whether it is worth trying that work again. */
  offer(): Promise<boolean> {
    return this.ensure("vector").then(
      () => true,
      () => false,
    );
  }
}

/** Sends it to workers that have no copy of their own. */
export function shipGdal(shipments: Shipments, inspect: () => Promise<WorkerReport>): Supply {
  const report = once(inspect);
  return async (build) => {
    const { platform, hasOwnGdal } = await report();
    if (hasOwnGdal) return;
    await shipments.ship("vector", platform);
    await shipments.ship(build, platform);
  };
}
