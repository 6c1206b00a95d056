/** Joins: their plans and their schemas. */

import type { Schema } from "../catalogue/types.js";
import { GbxError } from "../errors.js";
import type { JoinKind, Relation } from "../plan/relations.js";
import { aliased, Column, type ColumnOf, type Columns, columnNode, type SchemaOf } from "./column.js";
import type { NamedColumns } from "./selection.js";
import { checkSome, chosen } from "./step-arguments.js";
import type { Beside, BooleanType, Common, Declared, Flat, Picked, WithNulls, Without } from "./typing.js";

const JOIN_KINDS = {
  inner: "inner",
  cross: "cross",
  left: "left",
  left_outer: "left",
  right: "right",
  right_outer: "right",
  full: "full",
  full_outer: "full",
  outer: "full",
  semi: "semi",
  left_semi: "semi",
  anti: "anti",
  left_anti: "anti",
} as const satisfies Record<string, JoinKind>;

export type JoinType = keyof typeof JOIN_KINDS;
export type LateralJoinType = "inner" | "cross" | "left" | "left_outer";

type KindOf<How extends JoinType> = (typeof JOIN_KINDS)[How];
type OfBoth<S extends Schema, R extends Schema, V> = (left: Columns<S>, right: Columns<R>) => V;

export type JoinCondition<S extends Schema, R extends Schema> =
  ColumnOf<BooleanType> | OfBoth<S, R, ColumnOf<BooleanType>>;

/** The names are a parameter so that a compile error lists them. */
export type SharedNameOrCondition<Name extends string, S extends Schema, R extends Schema> =
  Name | readonly Name[] | JoinCondition<S, R>;

type LeftSide<S extends Schema, Kind> = [Kind & ("right" | "full")] extends [never] ? S : WithNulls<S>;
type RightSide<R extends Schema, Kind> = [Kind & ("left" | "full")] extends [never] ? R : WithNulls<R>;

/** Picks the result's columns from the two sides. */
export type JoinSelection<S extends Schema, R extends Schema, How extends JoinType, C> = OfBoth<
  LeftSide<S, KindOf<How>>,
  KindOf<How> extends "semi" | "anti" ? Record<never, never> : RightSide<R, KindOf<How>>,
  C
>;

type KeysOf<On> = On extends string ? On : On extends readonly (infer Name extends string)[] ? Name : never;

type KeyColumns<S extends Schema, R extends Schema, Keys extends string, Kind> = Kind extends "full"
  ? { readonly [K in Keys]: Common<S[K] | R[K]> }
  : Picked<Kind extends "right" ? R : S, Keys>;

/** A name that both sides have, unless it is a key, is ambiguous to Spark. So it is left out, and cannot be used. */
type BothSides<S extends Schema, R extends Schema, Keys extends string, Kind> = Beside<
  KeyColumns<S, R, Keys, Kind>,
  Beside<Without<LeftSide<S, Kind>, Keys | keyof Declared<R>>, Without<RightSide<R, Kind>, Keys | keyof Declared<S>>>
>;

export type Joined<S extends Schema, R extends Schema, On, How extends JoinType, C = never> = [C] extends [never]
  ? [KindOf<How> & ("semi" | "anti")] extends [never]
    ? BothSides<S, R, KeysOf<On>, KindOf<How>>
    : S
  : Flat<SchemaOf<C>>;

/** A side of a join under an alias, which tells its columns from the other side's. */
interface Side<S extends Schema> {
  readonly relation: Relation;
  readonly alias: string;
  readonly columns: Columns<S>;
}

let aliases = 0;

/** A new alias hides the old one, so one that the user gave is kept, unless the other side has taken it. */
function sideOf<S extends Schema>(input: Relation, taken?: string): Side<S> {
  const given = aliasOf(input);
  const isKept = given !== undefined && given.toLowerCase() !== taken?.toLowerCase();
  const alias = isKept ? given : `gbx_side_${++aliases}`;
  const get = (_: object, name: string | symbol) =>
    typeof name === "string" ? new Column({ kind: "qualified", alias, name }) : undefined;
  return {
    relation: isKept ? input : { kind: "alias", input, name: alias },
    alias,
    columns: new Proxy({}, { get }) as Columns<S>,
  };
}

function aliasOf(relation: Relation): string | undefined {
  if (relation.kind === "alias") return relation.name;
  return relation.kind === "hint" || relation.kind === "filter" ? aliasOf(relation.input) : undefined;
}

/** The sides' schemas matter only to the caller's types. */
type Select = (left: never, right: never) => NamedColumns;

interface Request<S extends Schema, R extends Schema> {
  readonly on?: SharedNameOrCondition<string, S, R>;
  readonly how?: JoinType;
  readonly select?: Select;
}

export function join<S extends Schema, R extends Schema>(
  left: Relation,
  right: Relation,
  request: Request<S, R>,
): Relation {
  const leftSide = sideOf<S>(left);
  const rightSide = sideOf<R>(right, leftSide.alias);
  if (typeof request.on === "function" || request.select) return joinSides(leftSide, rightSide, request, false);
  return joinSides({ ...leftSide, relation: left }, { ...rightSide, relation: right }, request, false);
}

export function lateralJoin<S extends Schema, R extends Schema>(
  left: Relation,
  right: (outer: Columns<S>) => Relation,
  request: Request<S, R>,
): Relation {
  if (!["inner", "cross", "left", "left_outer", undefined].includes(request.how)) {
    throw new GbxError(`A lateral join is "inner", "left" or "cross", not "${request.how}".`);
  }
  const leftSide = sideOf<S>(left);
  return joinSides(leftSide, sideOf<R>(right(leftSide.columns), leftSide.alias), request, true);
}

function joinSides<S extends Schema, R extends Schema>(
  left: Side<S>,
  right: Side<R>,
  { on, how = "inner", select }: Request<S, R>,
  lateral: boolean,
): Relation {
  const match = typeof on === "function" ? on(left.columns, right.columns) : on;
  const byNames = typeof on === "string" || Array.isArray(on);
  const joined: Relation = {
    kind: "join",
    left: left.relation,
    right: right.relation,
    how: chosen("join type", how, JOIN_KINDS),
    using: byNames ? checkSome("join", [on].flat() as string[]) : undefined,
    condition: byNames || on === undefined ? undefined : columnNode(match as ColumnOf),
    lateral,
  };
  if (!select) return joined;
  return { kind: "project", input: joined, columns: aliased(select(left.columns as never, right.columns as never)) };
}
