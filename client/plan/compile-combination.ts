/** Joins and set operations. */

import type * as proto from "../connect/generated/messages.js";
import type { Parts } from "./compile-step.js";
import type { Combination } from "./relations.js";

const JOIN_TYPES = {
  inner: "JOIN_TYPE_INNER",
  cross: "JOIN_TYPE_CROSS",
  left: "JOIN_TYPE_LEFT_OUTER",
  right: "JOIN_TYPE_RIGHT_OUTER",
  full: "JOIN_TYPE_FULL_OUTER",
  semi: "JOIN_TYPE_LEFT_SEMI",
  anti: "JOIN_TYPE_LEFT_ANTI",
} as const;

const SET_OPERATIONS = {
  union: "SET_OP_TYPE_UNION",
  intersect: "SET_OP_TYPE_INTERSECT",
  except: "SET_OP_TYPE_EXCEPT",
} as const;

export async function compileCombination(node: Combination, parts: Parts): Promise<proto.Relation> {
  const [left, right] = await Promise.all([parts.relation(node.left, "all"), parts.relation(node.right, "all")]);
  if (node.kind === "setOperation") {
    const { operation, all, byName, allowMissingColumns } = node;
    const setOpType = SET_OPERATIONS[operation];
    return { setOp: { leftInput: left, rightInput: right, setOpType, isAll: all, byName, allowMissingColumns } };
  }
  const joinCondition = node.condition && parts.expression(node.condition);
  const join = { left, right, joinType: JOIN_TYPES[node.how], joinCondition };
  return node.lateral ? { lateralJoin: join } : { join: { ...join, usingColumns: node.using } };
}
