import type { Schema } from "../../catalogue/types.js";
import { type ActionOptions, during } from "../../connect/action.js";
import type * as proto from "../../connect/generated/messages.js";
import { GbxError } from "../../errors.js";
import type { Compiler } from "../../plan/compiler.js";
import type { Expression } from "../../plan/expressions.js";
import type { Relation } from "../../plan/relations.js";
import { type ColumnOf, type Parameter, valueNode } from "../column.js";
import { type Condition, conditionNode, type From, made } from "../selection.js";
import type { BooleanType, LooseSchema } from "../typing.js";

/** The table's columns, with dots for a struct's fields, and what each is set to. A string is a value. */
export type Assignments = Readonly<Record<string, ColumnOf | Parameter>>;

/** What to do with a row of the table that a row of the frame matches. */
export interface WhenMatched<S extends Schema> {
  update(assignments: Assignments): MergeIntoWriter<S>;
  /** Sets each column to the frame's of the same name. */
  updateAll(): MergeIntoWriter<S>;
  delete(): MergeIntoWriter<S>;
}

/** What to do with a row of the frame that matches none of the table's. */
export interface WhenNotMatched<S extends Schema> {
  insert(assignments: From<S, Assignments>): MergeIntoWriter<S>;
  /** Sets each column to the frame's of the same name. */
  insertAll(): MergeIntoWriter<S>;
}

/** What to do with a row of the table that none of the frame's matches. */
export interface WhenNotMatchedBySource<S extends Schema> {
  update(assignments: From<LooseSchema, Assignments>): MergeIntoWriter<S>;
  delete(): MergeIntoWriter<S>;
}

interface Clause {
  readonly when: "matched" | "notMatched" | "notMatchedBySource";
  readonly condition?: Expression;
  readonly actionType: proto.MergeAction_ActionType;
  readonly assignments: readonly (readonly [key: Expression, value: Expression])[];
}

interface MergeSettings {
  readonly clauses: readonly Clause[];
  readonly withSchemaEvolution?: boolean;
}

/**
 * Merges a frame into a table. A row takes the first clause of its kind whose condition, which may be SQL, is true.
 * Each method gives a new writer.
 */
export class MergeIntoWriter<S extends Schema> {
  readonly #compiler: Compiler;
  readonly #relation: Relation;
  readonly #table: string;
  readonly #condition: Expression;
  readonly #settings: MergeSettings;

  /** @internal */
  constructor(
    compiler: Compiler,
    relation: Relation,
    table: string,
    condition: Expression,
    settings: MergeSettings = { clauses: [] },
  ) {
    this.#compiler = compiler;
    this.#relation = relation;
    this.#table = table;
    this.#condition = condition;
    this.#settings = settings;
  }

  /** Both rows are in sight, so a name that both have needs the frame's alias or the table's name before it. */
  whenMatched(condition?: ColumnOf<BooleanType> | string): WhenMatched<S> {
    const add = this.#clause("matched", condition);
    return {
      update: (assignments) => add("ACTION_TYPE_UPDATE", assignments),
      updateAll: () => add("ACTION_TYPE_UPDATE_STAR"),
      delete: () => add("ACTION_TYPE_DELETE"),
    };
  }

  /** Only the frame's row is in sight. */
  whenNotMatched(condition?: Condition<S>): WhenNotMatched<S> {
    const add = this.#clause<S>("notMatched", condition);
    return {
      insert: (assignments) => add("ACTION_TYPE_INSERT", made(assignments)),
      insertAll: () => add("ACTION_TYPE_INSERT_STAR"),
    };
  }

  /** Only the table's row is in sight. */
  whenNotMatchedBySource(condition?: Condition<LooseSchema>): WhenNotMatchedBySource<S> {
    const add = this.#clause<LooseSchema>("notMatchedBySource", condition);
    return {
      update: (assignments) => add("ACTION_TYPE_UPDATE", made(assignments)),
      delete: () => add("ACTION_TYPE_DELETE"),
    };
  }

  /** Lets the merge add to the table the columns that only the frame has. */
  withSchemaEvolution(): MergeIntoWriter<S> {
    return this.#with({ withSchemaEvolution: true });
  }

  merge(action?: ActionOptions): Promise<void> {
    const { clauses, withSchemaEvolution } = this.#settings;
    const actions = (when: Clause["when"]): Promise<proto.Expression[]> =>
      Promise.all(clauses.filter((clause) => clause.when === when).map((clause) => this.#compileClause(clause)));
    return during(action, async () => {
      const mergeIntoTableCommand: proto.MergeIntoTableCommand = {
        targetTableName: this.#table,
        sourceTablePlan: await this.#compiler.compile(this.#relation),
        mergeCondition: await this.#compile(this.#condition),
        matchActions: await actions("matched"),
        notMatchedActions: await actions("notMatched"),
        notMatchedBySourceActions: await actions("notMatchedBySource"),
        withSchemaEvolution,
      };
      await this.#compiler.connection.run({ mergeIntoTableCommand });
    });
  }

  /** A function that completes the clause with its action. */
  #clause<InSight extends Schema>(when: Clause["when"], test?: Condition<InSight>) {
    const condition = test === undefined ? undefined : conditionNode(test);
    return (actionType: proto.MergeAction_ActionType, values?: Assignments): MergeIntoWriter<S> => {
      const assignments = Object.entries(values ?? {}).map(
        ([text, value]) => [{ kind: "path", text }, valueNode(value)] as const,
      );
      if (assignments.length === 0 && (actionType === "ACTION_TYPE_UPDATE" || actionType === "ACTION_TYPE_INSERT")) {
        throw new GbxError(
          "update() and insert() need at least one column. To set all, use updateAll() or insertAll().",
        );
      }
      return this.#with({ clauses: [...this.#settings.clauses, { when, condition, actionType, assignments }] });
    };
  }

  async #compileClause({ actionType, condition, assignments }: Clause): Promise<proto.Expression> {
    const pairs = await Promise.all(assignments.map((pair) => this.#compiler.expressions(pair)));
    return {
      mergeAction: {
        actionType,
        condition: condition && (await this.#compile(condition)),
        assignments: pairs.map(([key, value]) => ({ key, value })),
      },
    };
  }

  async #compile(expression: Expression): Promise<proto.Expression> {
    return (await this.#compiler.expressions([expression]))[0];
  }

  #with(changes: Partial<MergeSettings>): MergeIntoWriter<S> {
    const settings = { ...this.#settings, ...changes };
    return new MergeIntoWriter(this.#compiler, this.#relation, this.#table, this.#condition, settings);
  }
}
