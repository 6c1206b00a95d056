/** A user's program, to be put through each kind of compiler. */

import { connect, t, udf } from "gbx-connect";

const suffix = "!";
const shout = udf(
  [t.bigint],
  t.string,
  async (id, outside) => {
    const spell = (value: unknown) => `${value}`;
    await new Promise((resolve) => setTimeout(resolve, 1));
    return [...spell(id ?? "none"), outside.suffix].join("");
  },
  { values: { suffix } },
);

async function main() {
  const spark = await connect({ quiet: true });
  console.log(
    JSON.stringify(
      await spark
        .range(2)
        .select((c) => ({ text: shout(c.id) }))
        .collect(),
    ),
  );
  await spark.close();
}
main();
