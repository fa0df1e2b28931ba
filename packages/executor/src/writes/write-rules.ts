/** Prepares, once for each catalog, what writing a table takes. */
import type { Catalog, ForeignKey, Table, View } from '@minisql/catalog';
import {
  type Column,
  type Environment,
  type Expr,
  type PlannedStatement,
  planReferentialStep,
  planTriggerCondition,
  type ReferentialStep,
  reference,
  tableRulesOf,
} from '@minisql/planner/internal';
import type { Task, Value } from '@minisql/types';
import { Execution } from '../execution.js';
import { ForeignKeyGuard } from './foreign-keys.js';
import type { RowFunction, WriteRules } from './table-writer.js';
import type { PreparedTrigger } from './triggers.js';

/** The compiler, which the statements that it compiles call back. */
export interface Compilers {
  rowFunction(exprs: readonly Expr[], columns: readonly Column[]): RowFunction;
  /** The task leaves its pending checks on the execution. */
  statement(planned: PlannedStatement): (execution: Execution) => Task;
}

export class WriteRulesCache {
  readonly #rules = new WeakMap<Catalog, Map<Table, WriteRules>>();
  readonly #triggers = new WeakMap<Catalog, Map<Table | View, readonly PreparedTrigger[]>>();
  readonly #steps = new WeakMap<Catalog, Map<string, (execution: Execution) => Task>>();

  constructor(private readonly compilers: Compilers) {}

  rulesOf(table: Table, execution: Execution): WriteRules {
    const rules = cached(this.#rules, execution.context.catalog, table, () =>
      this.#prepare(table, execution),
    );
    return execution.host.isReplica ? { ...rules, references: [], referencedBy: [] } : rules;
  }

  triggersOf(relation: Table | View, environment: Environment): readonly PreparedTrigger[] {
    return cached(this.#triggers, environment.catalog, relation, () =>
      environment.catalog.triggersOf(relation).map((trigger) => {
        const when = planTriggerCondition(trigger, relation, environment);
        return { trigger, when: when && this.compilers.rowFunction([when.condition], when.columns) };
      }),
    );
  }

  #prepare(table: Table, { host }: Execution): WriteRules {
    const environment = host.environment();
    const { catalog } = environment;
    const rules = tableRulesOf(table, environment);
    const { columns, generated, checks } = rules;
    const guardOf = (key: ForeignKey): ForeignKeyGuard =>
      new ForeignKeyGuard(key, catalog, (...args) => this.#runStep(...args));
    const wholeRow = columns.map((column, position) => generated[position] ?? reference(column));
    return {
      ...rules,
      notNull: [...columns.keys()].filter((position) => table.columns[position].notNull),
      generate: generated.some((each) => each !== null)
        ? this.compilers.rowFunction(wholeRow, columns)
        : null,
      check:
        checks.length > 0
          ? this.compilers.rowFunction(
              checks.map(({ condition }) => condition),
              columns,
            )
          : null,
      references: catalog
        .constraintsOf(table)
        .filter((each) => each.type === 'foreignKey')
        .filter((key) => !key.ignoresTable)
        .map(guardOf),
      referencedBy: catalog
        .foreignKeysTo(table)
        .filter((key) => !key.ignoresReferencedTable)
        .map(guardOf),
      deferrableIndexes: rules.indexes.filter(({ index }) => index.deferrable),
      triggers: this.triggersOf(table, environment),
    };
  }

  *#runStep(
    key: ForeignKey,
    step: ReferentialStep,
    parameters: readonly Value[],
    outer: Execution,
  ): Task<number> {
    const { host, context } = outer;
    const isParentLookup = step.startsWith('parent');
    const isLookup = isParentLookup || step === 'child' || step === 'siblingOfChild';
    yield* host.lockTable(
      context.catalog.get('table', isParentLookup ? key.referencedTable : key.table),
      isLookup ? 'row share' : 'row exclusive',
    );
    const run = cached(this.#steps, context.catalog, `${key.oid} ${step}`, () =>
      this.compilers.statement(planReferentialStep(key, step, host.environment())),
    );
    // A child that was committed after this transaction's snapshot still must not be orphaned.
    const snapshot =
      isLookup && !isParentLookup ? host.transaction.latestSnapshot() : host.transaction.snapshot();
    const inner = new Execution(host, snapshot, parameters);
    inner.root = outer.root;
    try {
      yield* run(inner);
    } finally {
      snapshot.release();
    }
    // Its own checks join the outer queue, so that a long cascade is a loop and not a recursion.
    for (const check of inner.afterwards ?? []) outer.enqueue(check);
    return inner.rows.length;
  }
}

function cached<Key, Item>(
  byCatalog: WeakMap<Catalog, Map<Key, Item>>,
  catalog: Catalog,
  key: Key,
  make: () => Item,
): Item {
  let items = byCatalog.get(catalog);
  if (!items) {
    items = new Map();
    byCatalog.set(catalog, items);
  }
  let item = items.get(key);
  if (item === undefined) {
    item = make();
    items.set(key, item);
  }
  return item;
}
