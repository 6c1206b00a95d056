import { GDAL_MISSING, type GdalBuild } from "../catalogue/gdal.js";
import type { WorkerReport } from "../catalogue/stages.js";
import { ExecutionError } from "../connect/errors.js";
import { once } from "../connect/once.js";
import type { Shipments } from "./shipments.js";

/** Sees to it that the workers have GDAL. */
export class GdalSupply {
  /** For work that is sure to need it. */
  readonly ensure: (build: GdalBuild) => Promise<unknown>;

  constructor(supply: (build: GdalBuild) => Promise<unknown>) {
    this.ensure = once(supply);
  }

  /** Sends it to workers that have no copy of their own. */
  static shipping(shipments: Shipments, inspect: () => Promise<WorkerReport>): GdalSupply {
    const report = once(inspect);
    return new GdalSupply(async (build) => {
      const { platform, hasOwnGdal } = await report();
      if (hasOwnGdal) return;
      await shipments.ship("vector", platform);
      await shipments.ship(build, platform);
    });
  }

  /** For vector work that can do without it. Says whether it is worth trying that work again. */
  offer(): Promise<boolean> {
    return this.ensure("vector").then(
      () => true,
      () => false,
    );
  }

  /** For vector work that may need it, and that leaves nothing behind when it fails. */
  async onDemand<R>(work: () => Promise<R>): Promise<R> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof ExecutionError && error.message.includes(GDAL_MISSING))) throw error;
      await this.ensure("vector");
      return work();
    }
  }
}
