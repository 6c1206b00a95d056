import { expect, it } from "vitest";
import { writeHardVectorFiles } from "../../support/vector/hard-vector-files.js";
import { outcome, read, scratch } from "./reading.js";

it.each(writeHardVectorFiles(scratch().path("hard")))("$name is read or refused as it should be", async (file) => {
  const result = await outcome(read(file.format, file.path, file.options));
  if (file.refusal === undefined) expect(result).toHaveProperty("rows");
  else expect(result).toEqual(expect.stringContaining(file.refusal));
});
