/** Each mistake's error must hold the words in the comment above it. */

import { connect, F, t } from "gbx-connect";

const spark = await connect();
const roads = spark.table("roads").as({ name: t.string, lanes: t.int, town: t.int });
const towns = spark.table("towns").as({ town: t.int, mayor: t.string });

// Did you mean 'lanes'?
roads.filter((c) => c.lane.gt(1));
// Did you mean 'lanes'?
roads.select((c) => ({ wide: c.lane }));
// "lanes" | "name" | "town"
roads.select("name", "lane");
// "lanes" | "name" | "town"
roads.groupBy("lane");
// "lanes" | "name" | "town"
roads.orderBy("lane");
// "lanes" | "name" | "town"
roads.drop("lane");
// 'number' is not assignable to type 'ColumnOf
roads.select((c) => ({ name: c.name, one: 1 }));
// A condition is a boolean column
roads.filter((c) => c.lanes);
// "lanes" | "town"
roads.groupBy("town").sum("name");
// Did you mean 'lanes'?
roads.groupBy("town").agg((c) => ({ most: F.max(c.lane) }));
// SharedNameOrCondition<"town"
roads.join(towns, "name");
// Did you mean 'mayor'?
roads.join(towns, (road, town) => road.name.eq(town.major));
// "left"
roads.join(towns, "town", "lefty");
// Only one frame has the column 'mayor'
roads.select("town").unionByName(towns);
// The frame has no column 'lane'
roads.withColumnsRenamed({ lane: "width" });
// 'string' is not assignable to type 'number | bigint'
roads.na.fill({ lanes: "two" });
