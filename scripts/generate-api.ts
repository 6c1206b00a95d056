/** Regenerates the report of the public API. */

import { writeFileSync } from "node:fs";
import { API_REPORT, apiReport } from "./api-report.js";

writeFileSync(API_REPORT, apiReport());
