import type { GdalBuild } from "../catalogue/gdal.js";
import { inspectWorker, type WorkerReport } from "../catalogue/stages.js";
import type { OpenSession, TierName } from "../open-session.js";
import { answerOf } from "../plan/answer.js";
import { hasArrowUdfs } from "../tiers/lightweight/runtime.js";
import type { Survey } from "../tiers/lightweight/survey.js";
import { examineStores } from "./examine-stores.js";
import { check, type Finding, works } from "./finding.js";

const WITH_GDAL: Readonly<Record<GdalBuild, string>> = {
  vector: "GeoPackage, File Geodatabase, other OGR formats and reprojection",
  raster: "Rasters",
};

/** Runs the tier on a worker, and has that load GDAL. */
export async function* examineTier(
  { compiler, adapter }: OpenSession,
  tier: TierName,
  isEmbedded: boolean,
): AsyncGenerator<Finding> {
  const inspect = (load?: GdalBuild): Promise<WorkerReport> => answerOf(compiler, inspectWorker, { load });
  let survey: Survey | undefined;
  if (tier === "lightweight") {
    const python = await check("Workers' Python", async () => {
      survey = await adapter.survey();
      const { pythonVersion, packages } = survey;
      const versions = Object.entries(packages).map(([name, found]) =>
        found === null ? `no ${name}` : `${name} ${found}`,
      );
      return [pythonVersion, ...versions].join(", ");
    });
    yield python;
    if (!python.works) return;
  }
  const engine = await check("Workers", async () => {
    const { engine, platform } = await inspect();
    return `${engine} on ${platform}${survey?.hasNode === false ? ", sent by the client" : ""}`;
  });
  yield engine;
  if (!engine.works) return;
  if (tier === "lightweight" && !hasArrowUdfs(compiler.connection)) {
    yield works("On Spark 4.0, functions in a select list go a row at a time, which is slower.");
  }
  yield works("Shapefile, GeoJSON, GeoParquet, PMTiles and the vector functions");
  for (const build of ["vector", "raster"] as const) {
    yield check(WITH_GDAL[build], async () => {
      await compiler.gdal.ensure(build);
      const { gdal } = await inspect(build);
      return `GDAL ${gdal?.version} in ${gdal?.folder}`;
    });
  }
  yield* examineStores(compiler, survey, isEmbedded);
}
