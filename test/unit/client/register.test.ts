import { expect, it, vi } from "vitest";
import { Remedies } from "../../../client/connect/remedies.js";
import { Compiler } from "../../../client/plan/compiler.js";
import { call, literal } from "../../../client/plan/expressions.js";
import { registerAhead } from "../../../client/plan/register.js";
import { GdalSupply } from "../../../client/tiers/gdal-supply.js";

async function installsGdal(work: (compiler: Compiler) => Promise<unknown>): Promise<boolean> {
  const install = vi.fn(async () => {});
  const services = { tier: { register: async () => {} }, gdal: new GdalSupply(new Remedies(), install) };
  await work(new Compiler(services as never));
  return install.mock.calls.length > 0;
}

it("GDAL is installed for a function that needs it once that is used or named, and not otherwise", async () => {
  const using = (name: string) => (compiler: Compiler) =>
    compiler.expressions([call(name, literal("POINT (1 2)"), literal(4326))]);
  expect(await installsGdal(using("gbx_st_transformcrs"))).toBe(true);
  expect(await installsGdal(using("gbx_st_setsrid"))).toBe(false);
  expect(await installsGdal((compiler) => registerAhead(compiler, ["st_transformcrs"]))).toBe(true);
  expect(await installsGdal((compiler) => registerAhead(compiler))).toBe(false);
});
