import { setTimeout as sleep } from "node:timers/promises";
import { expect, it, vi } from "vitest";
import { currentAction, during } from "../../../client/connect/action.js";
import { once } from "../../../client/connect/once.js";

it("work is shared, and one caller's cancelling it does not fail another", async () => {
  const work = vi.fn(() => sleep(5, "done", currentAction()));
  const shared = once(work);
  const controller = new AbortController();
  const results = Promise.allSettled([during({ signal: controller.signal }, shared), shared(), shared()]);
  controller.abort();
  expect(await results).toMatchObject([{ status: "rejected" }, { value: "done" }, { value: "done" }]);
  expect([await shared(), work.mock.calls.length]).toEqual(["done", 2]);
});
