/** The steps that tell rows apart by hashing: GROUP BY, DISTINCT, INTERSECT and EXCEPT. */
import {
  type AggregateCall,
  type Columns,
  type Expr,
  expressionsOf,
  modifierOf,
  type PlanOf,
  type Relation,
} from '@minisql/planner/internal';
import { BPCHAR, INT4, TEXT } from '@minisql/types';
import { type Key, keyOf, portableKeyOf } from '../code/compare.js';
import { KeyTable } from '../code/key-table.js';
import { rangeLoop } from '../code/loops.js';
import { alsoNeeding, NOTHING } from '../code/needs.js';
import { anyNull, notNull, type Operand, pinned } from '../code/operand.js';
import type { Program } from '../code/program.js';
import { RowStore } from '../code/row-store.js';
import type { Consumer, Scope } from '../code/scope.js';
import { whenAll } from '../expressions/predicates.js';
import { type AggregateState, StateArrays, stateFor } from './aggregate-states.js';

type Aggregate = PlanOf<'aggregate'>;

/** Values of one char(n) column all have the same padding, so they need no trimming to be told apart. */
function groupKeyOf(program: Program, operand: Operand, expr: Expr): Key {
  return keyOf(program, operand, expr.type === BPCHAR && modifierOf(expr) >= 0 ? TEXT : expr.type);
}

class Groups {
  readonly #arrays: StateArrays;
  readonly #table: KeyTable;
  readonly #keyValues: RowStore;
  readonly #seen: Map<AggregateCall, KeyTable>;
  readonly #states = new Map<AggregateCall, AggregateState>();
  /** The form of the keys, once the first row's code is written. */
  #keyOperands: readonly Operand[] = [];

  constructor(
    private readonly plan: Aggregate,
    private readonly calls: readonly AggregateCall[],
    private readonly program: Program,
  ) {
    this.#arrays = new StateArrays(program);
    this.#table = new KeyTable(
      program,
      plan.keys.length - (plan.dependent?.length ?? 0) + Number(plan.grouping !== null),
    );
    this.#keyValues = new RowStore(program);
    const distinctCalls = calls.filter(({ distinct }) => distinct);
    this.#seen = new Map(
      distinctCalls.map((call) => [call, new KeyTable(program, call.args.length + Number(!this.#isSingle))]),
    );
    if (this.#isSingle) program.reserve().push(this.#arrays.onNewGroup);
  }

  get #isSingle(): boolean {
    return this.plan.keys.length === 0 && this.plan.grouping === null;
  }

  get count(): string {
    return this.#isSingle ? '1' : this.#table.size;
  }

  addRow(row: Scope): void {
    const { program, plan } = this;
    this.#keyOperands = plan.keys.map(({ value }, index) =>
      plan.dependent?.includes(index) ? row.evaluate(value) : pinned(program, row.evaluate(value)),
    );
    const addTo = (group: string): void => {
      for (const call of this.calls) this.#addToCall(call, group, row);
    };
    if (!plan.grouping) {
      addTo(this.#isSingle ? '0' : this.#groupOf(this.#keyOperands));
      return;
    }
    const { sets } = plan.grouping;
    const isGrouped = program.constant(sets.map((set) => plan.keys.map((_, index) => set.includes(index))));
    const set = program.name('set');
    program.block(`for (let ${set} = 0; ${set} < ${sets.length}; ${set}++)`, () => {
      const masked = this.#keyOperands.map((operand, index) => ({
        ...operand,
        isNull: program.define('n', `!${isGrouped}[${set}][${index}] || ${operand.isNull ?? 'false'}`),
      }));
      addTo(this.#groupOf([...masked, notNull(set)]));
    });
  }

  /** The empty grouping set has its one group even if no row came. */
  addEmptySets(): void {
    for (const [number, set] of this.plan.grouping?.sets.entries() ?? []) {
      const nulls = this.#keyOperands.map(({ scale }) => ({ value: '0', isNull: 'true', scale }));
      if (set.length === 0) this.#groupOf([...nulls, notNull(String(number))]);
    }
  }

  #groupOf(operands: readonly Operand[]): string {
    const { program, plan } = this;
    const keys = operands.flatMap((operand, index) => {
      if (index === plan.keys.length) return keyOf(program, operand, INT4);
      return plan.dependent?.includes(index) ? [] : groupKeyOf(program, operand, plan.keys[index].value);
    });
    return this.#table.add(keys, () => {
      this.#keyValues.push(operands);
      program.reserve().push(this.#arrays.onNewGroup);
    });
  }

  #addToCall(call: AggregateCall, group: string, row: Scope): void {
    const { program } = this;
    whenAll(call.filter ? [call.filter] : [], row, () => {
      const written = call.callee.kind === 'orderedSet' ? [] : call.args;
      const operands = written.map((arg) => pinned(program, row.evaluate(arg)));
      const skip = call.callee.strict === false ? null : anyNull(operands);
      const args = skip ? operands.map((operand) => ({ ...operand, isNull: null })) : operands;
      const state = stateFor(call, args, this.#arrays);
      this.#states.set(call, state);
      program.block(`if (!${skip ?? 'false'})`, () => {
        const seen = this.#seen.get(call);
        const add = (): void => state.add(group, args, row);
        const keys = seen ? args.map((arg, index) => groupKeyOf(program, arg, written[index])) : [];
        if (seen) seen.add(this.#isSingle ? keys : [...keys, keyOf(program, notNull(group), INT4)], add);
        else add();
      });
    });
  }

  rowOf(group: string, outer: Scope): Scope {
    const { keys, grouping } = this.plan;
    const columns = [...keys, ...(grouping ? [grouping] : [])].map(({ column }) => column);
    const scope = outer.with(columns, (_, index) => this.#keyValues.read(index, group));
    const results = [...this.#states];
    return scope.with(
      results.map(([call]) => call.column),
      (_, index) => pinned(this.program, results[index][1].result(group, scope)),
    );
  }
}

export function produceAggregate(plan: Aggregate, scope: Scope, needed: Columns, consume: Consumer): void {
  const { program } = scope;
  const calls = plan.calls.filter(({ column }) => needed.has(column));
  const groups = new Groups(plan, calls, program);
  scope.produce(plan.input, alsoNeeding(NOTHING, expressionsOf({ ...plan, calls })), (row) =>
    groups.addRow(row),
  );
  groups.addEmptySets();
  if (groups.count === '1') consume(groups.rowOf('0', scope));
  else
    rangeLoop(program, {
      to: program.define('groups', groups.count),
      body: (group) => consume(groups.rowOf(group, scope)),
    });
}

export function produceDistinct(
  { input, keys }: PlanOf<'distinct'>,
  scope: Scope,
  needed: Columns,
  consume: Consumer,
): void {
  const { program } = scope;
  const seen = new KeyTable(program, keys.length);
  scope.produce(input, alsoNeeding(needed, keys), (row) => {
    seen.add(
      keys.map((key) => groupKeyOf(program, row.evaluate(key), key)),
      () => consume(row),
    );
  });
}

export function produceSetFilter(
  { operator, all, left, right }: PlanOf<'setFilter'>,
  scope: Scope,
  _: Columns,
  consume: Consumer,
): void {
  const { program } = scope;
  const table = new KeyTable(program, left.columns.length);
  const counts = program.define('counts', '[]');
  const count = ({ plan, columns }: Relation, then: (counter: string, row: Scope) => void): void =>
    scope.produce(plan, new Set(columns), (row) => {
      const keys = columns.map((column) => portableKeyOf(program, row.column(column), column.type));
      then(`${counts}[${table.add(keys, () => program.line(`${counts}.push(0);`))}]`, row);
    });
  count(right, (counter) => program.line(`${counter}++;`));
  count(left, (counter, row) => {
    // With ALL each right row cancels one left row. Without, the first left row settles its key.
    const isCancelled = program.define('cancelled', `${counter} > 0`);
    program.line(all ? `${counter}--;` : `${counter} = ${operator === 'except' ? 1 : 0};`);
    program.block(`if (${operator === 'except' ? '!' : ''}${isCancelled})`, () => consume(row));
  });
}
