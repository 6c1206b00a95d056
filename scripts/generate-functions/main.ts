/** Regenerates `client/dataframe/functions/generated/` from the pinned Spark release, on the embedded server. */

import { writeFileSync } from "node:fs";
import { installSpark } from "../../client/local/install.js";
import { connect } from "../../client/open-session.js";
import { packagePath } from "../../client/package-root.js";
import { sources } from "./source.js";
import { survey } from "./survey.js";

const install = await installSpark({ log: console.error });
await using spark = await connect();
for (const [name, text] of Object.entries(sources(await survey(install, spark), install.sparkVersion)))
  writeFileSync(packagePath("client", "dataframe", "functions", "generated", name), text);
