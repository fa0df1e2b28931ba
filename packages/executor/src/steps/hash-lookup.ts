import type { Column, Columns, Expr, PlanOf } from '@minisql/planner/internal';
import { type Key, portableKeyOf } from '../code/compare.js';
import { KeyTable } from '../code/key-table.js';
import { alsoNeeding, neededFrom } from '../code/needs.js';
import { anyNull } from '../code/operand.js';
import { RowStore } from '../code/row-store.js';
import type { Scope } from '../code/scope.js';
import { RowChains } from '../runtime/row-chains.js';
import type { Cursor } from './cursor.js';

type Lookup = PlanOf<'hashLookup'>;

/** A lookup's input, stored by key. Rows of one key form a list, in the order in which they came. */
export class LookupTable {
  readonly count: string;
  readonly #columns: readonly Column[];
  readonly #keys: KeyTable;
  readonly #rows: RowStore;
  /** Null if no key has two rows. A row's number is then its key's. */
  readonly #chains: string | null;

  /** Writes the code that reads the input. A row with a null key matches nothing, so it is kept only on request. */
  constructor(
    private readonly lookup: Lookup,
    scope: Scope,
    needed: Columns,
    keepsUnmatchable = false,
  ) {
    const { program } = scope;
    this.#columns = neededFrom(lookup.input, needed);
    this.#keys = new KeyTable(program, lookup.keys.length);
    this.#rows = new RowStore(program);
    this.count = program.variable('count', '0');
    this.#chains = lookup.unique ? null : program.define('chains', `new ${program.constant(RowChains)}()`);
    scope.produce(lookup.input, alsoNeeding(new Set(this.#columns), lookup.keys), (row) => {
      const keys = LookupTable.#keysOf(lookup.keys, row);
      const store = (): void => {
        this.#rows.push(this.#columns.map((column) => row.column(column)));
        program.line(`${this.count}++;`);
      };
      program.block(`if (!${anyNull(keys) ?? 'false'})`, () => {
        const entry = this.#keys.add(keys.map((key) => ({ ...key, isNull: null })));
        if (this.#chains) program.line(`${this.#chains}.add(${entry}, ${this.count});`);
        if (!keepsUnmatchable) store();
      });
      if (keepsUnmatchable) store();
    });
  }

  static #keysOf(exprs: readonly Expr[], scope: Scope): Key[] {
    return exprs.map((expr) => portableKeyOf(scope.program, scope.evaluate(expr), expr.type));
  }

  rowOf(row: string, scope: Scope): Scope {
    return scope.with(this.#columns, (_, index) => this.#rows.read(index, row));
  }

  open(scope: Scope): Cursor {
    const { program } = scope;
    const { probes } = this.lookup;
    const chains = this.#chains;
    const keys = LookupTable.#keysOf(probes, scope);
    const first = program.variable('match', '-1');
    program.block(`if (!${anyNull(keys) ?? 'false'})`, () => {
      const entry = this.#keys.find(keys.map((key) => ({ ...key, isNull: null })));
      program.line(
        chains ? `if (${entry} >= 0) ${first} = ${chains}.first[${entry}];` : `${first} = ${entry};`,
      );
    });
    return {
      first,
      next: chains ? (row) => `${chains}.next[${row}]` : null,
      rowOf: (row) => this.rowOf(row, scope),
    };
  }
}
