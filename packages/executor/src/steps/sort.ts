/** ORDER BY and LIMIT. */
import type { Column, Columns, Expr, Plan, PlanOf, SortKey } from '@minisql/planner/internal';
import { type Key, keyOf, notDistinct, order } from '../code/compare.js';
import { rangeLoop } from '../code/loops.js';
import { alsoNeeding, neededFrom } from '../code/needs.js';
import { boxed, nullable, type Operand, orNull } from '../code/operand.js';
import type { Program } from '../code/program.js';
import { RowStore } from '../code/row-store.js';
import type { Consumer, Scope } from '../code/scope.js';
import { keepFirst, sortedRows, trimThreshold } from '../runtime/sort.js';
import { rowAmount } from '../runtime/values.js';

/** Rows that are held to be read back in an order. */
export class SortBuffer {
  readonly count: string;
  readonly #columns: readonly Column[];
  readonly #rows: RowStore;
  readonly #keyValues: RowStore;
  #forms: readonly Key[] = [];

  constructor(
    private readonly program: Program,
    private readonly keys: readonly SortKey[],
    input: Plan,
    needed: Columns,
  ) {
    this.#columns = neededFrom(input, needed);
    this.#rows = new RowStore(program);
    this.#keyValues = new RowStore(program);
    this.count = program.variable('count', '0');
  }

  get arrays(): string {
    return `[${[...this.#rows.arrays, ...this.#keyValues.arrays].join(', ')}]`;
  }

  keysOf(row: Scope): readonly Key[] {
    this.#forms = this.keys.map(({ value }) => keyOf(this.program, row.evaluate(value), value.type));
    return this.#forms;
  }

  add(row: Scope, keys: readonly Key[]): void {
    this.#keyValues.push(keys);
    this.#rows.push(this.#columns.map((column) => row.column(column)));
    this.program.line(`${this.count}++;`);
  }

  storedKeys(row: string): Operand[] {
    return this.keys.map((_, index) => this.#keyValues.read(index, row));
  }

  /** Code for a number with the sign of the difference of two rows, over the keys from `start` to `end`. */
  difference(
    lefts: readonly Operand[],
    rights: readonly Operand[],
    start = 0,
    end = this.keys.length,
  ): string {
    const parts = this.keys.slice(start, end).map(({ descending, nullsFirst }, offset) => {
      const [left, right] = [lefts[start + offset], rights[start + offset]];
      const [lower, higher] = descending ? [right, left] : [left, right];
      const values = order(this.program, this.#forms[start + offset].ordering, lower.value, higher.value);
      if (!left.isNull) return values;
      const nullOrder = nullsFirst ? -1 : 1;
      const ifLeftIsNull = `(${right.isNull} ? 0 : ${nullOrder})`;
      return `(${left.isNull} ? ${ifLeftIsNull} : ${right.isNull} ? ${-nullOrder} : ${values})`;
    });
    return parts.length === 0 ? '0' : `(${parts.join(' || ')})`;
  }

  comparator(start?: number, end?: number): string {
    return `(a, b) => ${this.difference(this.storedKeys('a'), this.storedKeys('b'), start, end)}`;
  }

  /** Gives the variable that holds the rows' numbers in order. */
  sort(): string {
    const { program } = this;
    const key = this.keys.at(0);
    const first =
      key &&
      `{ values: ${this.#keyValues.arrays[0]}, descending: ${key.descending}, nullsFirst: ${key.nullsFirst} }`;
    return program.define(
      'order',
      program.awaiting(program.call(sortedRows, this.count, first ?? 'null', this.comparator())),
    );
  }

  /** `consume` is also given the row's place in the order. */
  read(sorted: string, scope: Scope, consume: (row: Scope, place: string) => void): void {
    rangeLoop(this.program, {
      to: this.count,
      body: (place) => {
        const row = this.program.define('row', `${sorted}[${place}]`);
        consume(
          scope.with(this.#columns, (_, index) => this.#rows.read(index, row)),
          place,
        );
      },
    });
  }
}

function amountOf(expr: Expr | null, clause: 'LIMIT' | 'OFFSET', scope: Scope): string {
  const { program } = scope;
  return program.call(
    rowAmount,
    expr ? boxed(program, scope.evaluate(expr)) : 'null',
    program.constant(clause),
  );
}

/** Holds only the best rows so far: a row that is no better than the last of them is dropped at once. */
function gatherBest(
  buffer: SortBuffer,
  { input }: PlanOf<'sort'>,
  keep: readonly Expr[],
  scope: Scope,
  read: Columns,
): void {
  const { program } = scope;
  const wanted = program.define(
    'wanted',
    `${amountOf(keep[0], 'LIMIT', scope)} + ${amountOf(keep.at(1) ?? null, 'OFFSET', scope)}`,
  );
  const threshold = program.define('threshold', program.call(trimThreshold, wanted));
  const last = program.variable('last', '-1');
  const trim = program.name('trim');
  const declaration = program.reserve();
  scope.produce(input, read, (row) => {
    const keys = buffer.keysOf(row);
    const test = program.reserve();
    buffer.add(row, keys);
    test.push(`if (${last} < 0 || ${buffer.difference(keys, buffer.storedKeys(last))} < 0) {`);
    program.line(`if (${buffer.count} >= ${threshold}) ${trim}();`);
    program.line('}');
  });
  const cut = program.call(keepFirst, buffer.arrays, buffer.count, wanted, buffer.comparator());
  declaration.push(
    `const ${trim} = () => { ${cut}; ${buffer.count} = ${wanted}; ${last} = ${wanted} - 1; };`,
  );
}

export function produceSort(plan: PlanOf<'sort'>, scope: Scope, needed: Columns, consume: Consumer): void {
  const buffer = new SortBuffer(scope.program, plan.keys, plan.input, needed);
  const read = alsoNeeding(
    needed,
    plan.keys.map(({ value }) => value),
  );
  if (plan.keep) gatherBest(buffer, plan, plan.keep, scope, read);
  else scope.produce(plan.input, read, (row) => buffer.add(row, buffer.keysOf(row)));
  buffer.read(buffer.sort(), scope, consume);
}

export function produceLimit(
  { input, count, offset, ties }: PlanOf<'limit'>,
  scope: Scope,
  needed: Columns,
  consume: Consumer,
): void {
  const { program } = scope;
  const toSkip = program.variable('skip', amountOf(offset, 'OFFSET', scope));
  const left = program.variable('left', amountOf(count, 'LIMIT', scope));
  const lastKeys = ties?.map(() => program.variable('key', 'null')) ?? [];
  program.labelled((done) => {
    program.line(`if (${left} === 0) ${program.leave(done)}`);
    scope.produce(input, alsoNeeding(needed, ties ?? []), (row) => {
      if (offset) program.line(`if (${toSkip} > 0) ${toSkip}--; else`);
      program.block('', () => {
        const keys = ties?.map((tie) => keyOf(program, row.evaluate(tie), tie.type)) ?? [];
        const isTie = keys.map((key, index) => notDistinct(program, key, nullable(lastKeys[index])));
        if (ties) program.line(`if (${left}-- <= 0 && !(${isTie.join(' && ')})) ${program.leave(done)}`);
        for (const [index, key] of keys.entries()) program.line(`${lastKeys[index]} = ${orNull(key)};`);
        program.block('', () => consume(row));
        if (!ties) program.line(`if (--${left} === 0) ${program.leave(done)}`);
      });
    });
  });
}
