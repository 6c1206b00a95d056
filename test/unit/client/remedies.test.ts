import { expect, it, vi } from "vitest";
import { GDAL_MISSING } from "../../../client/catalogue/gdal.js";
import { ExecutionError } from "../../../client/connect/errors.js";
import { Remedies } from "../../../client/connect/remedies.js";
import { GdalSupply } from "../../../client/tiers/gdal-supply.js";

const failure = (message: string) => new ExecutionError(message, { serverMessage: message });

function session(install: () => Promise<unknown>) {
  const remedies = new Remedies();
  return { remedies, gdal: new GdalSupply(remedies, install) };
}

it("GDAL is installed when a failure asks for it, and only then", async () => {
  const install = vi.fn(async () => {});
  const { remedies } = session(install);
  await expect(remedies.around(() => Promise.reject(failure("other")))).rejects.toThrow("other");
  expect(install).not.toHaveBeenCalled();
  const query = async () => (install.mock.calls.length > 0 ? "done" : Promise.reject(failure(`x ${GDAL_MISSING}`)));
  expect(await remedies.around(query)).toBe("done");
});

it("a request that still misses what was supplied fails on its second try", async () => {
  const query = vi.fn(() => Promise.reject(failure(GDAL_MISSING)));
  await expect(session(async () => {}).remedies.around(query)).rejects.toThrow(GDAL_MISSING);
  expect(query).toHaveBeenCalledTimes(2);
});

it("a request that fails after another has had the cause removed is made again too", async () => {
  const install = vi.fn(async () => {});
  const { remedies } = session(install);
  const failingOnce = (first: Promise<unknown>) =>
    vi.fn(async () => "done").mockImplementationOnce(() => first.then(() => Promise.reject(failure(GDAL_MISSING))));
  const quick = remedies.around(failingOnce(Promise.resolve()));
  expect(await remedies.around(failingOnce(quick))).toBe("done");
  expect(install).toHaveBeenCalledTimes(1);
});

it("a failure to install stops only the work that cannot do without", async () => {
  const { remedies, gdal } = session(() => Promise.reject(new Error("offline")));
  await expect(remedies.around(() => Promise.reject(failure(GDAL_MISSING)))).rejects.toThrow("offline");
  expect(await gdal.offer()).toBe(false);
});
