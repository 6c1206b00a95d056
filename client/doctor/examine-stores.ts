import { inspectWorker, type WorkerReport } from "../catalogue/stages.js";
import { CONNECTOR_MISSING, STORE_KINDS, STORES, type StoreKind } from "../catalogue/stores.js";
import { answerOf } from "../plan/answer.js";
import type { Compiler } from "../plan/compiler.js";
import type { Survey } from "../tiers/lightweight/survey.js";
import { type Finding, works } from "./finding.js";

const schemeOf = (kind: StoreKind): string => STORES[kind].schemes[0];

/** Which stores a tier has the code for. None is contacted. Only the lightweight tier has a survey. */
export async function* examineStores(
  compiler: Compiler,
  survey: Survey | undefined,
  isEmbedded: boolean,
): AsyncGenerator<Finding> {
  const ready = survey?.stores ?? (isEmbedded ? STORE_KINDS : await withConnectors(compiler));
  const note = !survey && isEmbedded ? ", with connectors that are fetched on first need" : "";
  if (ready.length > 0) yield works(`Object stores: ${ready.map((kind) => `${schemeOf(kind)}://`).join(", ")}${note}`);
  for (const kind of STORE_KINDS.filter((each) => !ready.includes(each))) {
    const cause = survey
      ? "the workers' pyarrow was built without it. Install the latest from PyPI there."
      : `the connector ${STORES[kind].connector} ${CONNECTOR_MISSING}`;
    yield { works: false, isOptional: true, text: `${schemeOf(kind)}://: ${cause}` };
  }
}

async function withConnectors(compiler: Compiler): Promise<StoreKind[]> {
  const report: WorkerReport = await answerOf(compiler, inspectWorker, { schemes: STORE_KINDS.map(schemeOf) });
  return STORE_KINDS.filter((kind) => report.schemes?.includes(schemeOf(kind)));
}
