import { expect, test, vi } from "vitest";
import { startServer } from "../../client/local/server.js";
import { sparkConfig } from "../../client/local/spark-config.js";
import { FakeMachine } from "./fake-machine.js";

test.each([
  [2, 1, "768m", "16"],
  [8, 24, "8192m", "64"],
  [64, 512, "31744m", "512"],
])("%i cores and %i GB give a heap of %s and %s shuffle partitions", (cores, gigabytes, heap, partitions) => {
  const machine = { cores, memoryBytes: gigabytes * 2 ** 30 };
  expect(sparkConfig("/run", { machine, master: undefined, memory: undefined })).toMatchObject({
    "spark.master": `local[${cores}]`,
    "spark.driver.memory": heap,
    "spark.sql.shuffle.partitions": partitions,
  });
});

test.each([
  ["GBX_SPARK_VERSION", "3.5.1"],
  ["GBX_SPARK_MASTER", "yarn"],
  ["GBX_SERVER_MEMORY", "4"],
  ["GBX_SERVER_IDLE_SECONDS", "soon"],
])("%s=%s is refused by name", async (name, value) => {
  const machine = new FakeMachine();
  vi.stubEnv(name, value);
  await expect(startServer()).rejects.toThrow(`${name} is "${value}", but must be`);
  expect(machine.events()).toEqual([]);
});
