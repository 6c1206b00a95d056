import type { Connection } from "../../connect/connection.js";
import { once } from "../../connect/once.js";
import { builtName, readBuilt } from "../../local/built.js";
import { surveyWorkers } from "./survey.js";

/** The Python adapter in one session. Its zip holds the sidecar too. */
export class Adapter {
  readonly upload = once(async () => {
    if (this.connection.hasInherited(builtName("runtime"))) return;
    const zip = await readBuilt("runtime");
    await this.connection.upload(`pyfiles/${zip.name}`, zip.content);
  });

  /** Asks one worker about its machine. */
  readonly survey = once(async () => {
    await this.upload();
    return surveyWorkers(this.connection);
  });

  constructor(readonly connection: Connection) {}
}
