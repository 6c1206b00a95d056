import { chooseServer } from "../connect/choose-server.js";
import { type ConnectOptions, openSession, type TierName } from "../open-session.js";
import { examineClient } from "./examine-client.js";
import { examineServer } from "./examine-server.js";
import { examineTier } from "./examine-tier.js";
import { type Finding, failed, works } from "./finding.js";

export interface Entry {
  readonly part: string;
  /** False for the tier that a command with these options would not use. */
  readonly isNeeded: boolean;
  readonly finding: Finding;
}

const TIER_PARTS: Readonly<Record<TierName, string>> = {
  lightweight: "Lightweight tier",
  heavyweight: "Heavyweight tier",
};

/** Tries everything in turn, as far as what came before allows. Without a tier it tries both. */
export async function* examine(options: ConnectOptions): AsyncGenerator<Entry> {
  const server = (finding: Finding): Entry => ({ part: "Server", isNeeded: true, finding });
  const tiers: TierName[] = options.tier ? [options.tier] : ["lightweight", "heavyweight"];
  const { description, endpoint } = chooseServer(options);
  for await (const finding of examineClient(!endpoint)) yield { part: "Client", isNeeded: true, finding };
  yield server(works(`Chosen: ${description}`));

  for (const tier of tiers) {
    const isNeeded = tier === tiers[0];
    const part = TIER_PARTS[tier];
    const opened = await openSession({ ...options, tier }).catch((error: unknown) => failed("Connecting", error));
    if ("works" in opened) {
      yield isNeeded ? server(opened) : { part, isNeeded, finding: opened };
      return;
    }
    try {
      if (isNeeded) {
        const finding = await examineServer(opened.compiler.connection);
        yield server(finding);
        if (!finding.works) return;
      }
      for await (const finding of examineTier(opened, tier, !endpoint)) yield { part, isNeeded, finding };
    } finally {
      await opened.session.close();
    }
  }
}
