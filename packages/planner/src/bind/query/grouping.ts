/** GROUP BY, and the rule that whatever is computed from a group uses only its keys and aggregates. */
import { columnPosition } from '@minisql/catalog';
import { SqlState } from '@minisql/errors';
import type * as ast from '@minisql/parser';
import { arrayOf, INT4, SqlArray } from '@minisql/types';
import { bindingOf, constant, newColumn, project, reference } from '../../plan/build.js';
import { columnsUsedBy, outputsOf } from '../../plan/columns.js';
import { sameExpr } from '../../plan/equality.js';
import type { Binding, Column, Expr, ExprOf } from '../../plan/expression.js';
import { substitute } from '../../plan/map-plan.js';
import type { AggregateCall, Plan } from '../../plan/plan.js';
import { errorAt } from '../errors.js';
import { usesCallOf } from '../expression/aggregates.js';
import type { GroupingCall, QueryLevel, Scope } from '../scope.js';
import { requireComparable } from '../types/common-type.js';
import { resolveTarget, type Target } from './targets.js';

const MOST_GROUPING_SETS = 4096;
const MOST_CUBE_ELEMENTS = 12;

type Sets = readonly (readonly number[])[];

export class Grouping {
  readonly keys: Binding[] = [];
  readonly #sets: Sets;
  readonly #setColumn = newColumn('grouping set', INT4);
  /** Columns that need not be listed, because their table's primary key is. */
  readonly #dependents: Binding[] = [];

  constructor(
    { groupBy, groupDistinct }: ast.Select,
    private readonly targets: readonly Target[],
    private readonly scope: Scope,
    private readonly level: QueryLevel,
  ) {
    let sets: Sets = [[]];
    for (const item of groupBy) {
      const own = this.#setsOf(item);
      if (sets.length * own.length > MOST_GROUPING_SETS) {
        throw errorAt(
          SqlState.statementTooComplex,
          `too many grouping sets present (maximum ${MOST_GROUPING_SETS})`,
          item.span,
        );
      }
      sets = sets.flatMap((earlier) => own.map((set) => [...new Set([...earlier, ...set])]));
    }
    if (groupDistinct) {
      const setsByMembers = new Map(sets.map((set) => [set.toSorted().join(), set]));
      sets = [...setsByMembers.values()];
    }
    this.#sets = sets;
  }

  #keysOf(node: ast.Expr): number[] {
    if (node.kind === 'row' && !node.explicit) return node.fields.flatMap((field) => this.#keysOf(field));
    const { name, value } = resolveTarget(node, this.targets, this.scope);
    const used = columnsUsedBy(requireComparable(value, 'equality'));
    if (usesCallOf(used, [...this.level.aggregates, ...this.level.groupings])) {
      throw errorAt(SqlState.groupingError, 'aggregate functions are not allowed in GROUP BY', value.span);
    }
    if (this.level.windows.some(({ calls }) => usesCallOf(used, calls))) {
      throw errorAt(SqlState.windowingError, 'window functions are not allowed in GROUP BY', value.span);
    }
    const known = this.#indexOf(value);
    return [known >= 0 ? known : this.keys.push(bindingOf(name, value)) - 1];
  }

  #setsOf(item: ast.GroupItem): Sets {
    if (item.kind !== 'groupingSet') return [this.#keysOf(item)];
    if (item.type === 'empty') return [[]];
    if (item.type === 'sets') return item.items.flatMap((each) => this.#setsOf(each));
    const elements = item.items.map((each) => this.#setsOf(each)[0]);
    if (item.type === 'rollup')
      return [...elements, []].map((_, dropped) => elements.slice(0, elements.length - dropped).flat());
    if (elements.length > MOST_CUBE_ELEMENTS) {
      throw errorAt(SqlState.tooManyColumns, `CUBE is limited to ${MOST_CUBE_ELEMENTS} elements`, item.span);
    }
    const last = elements.length - 1;
    const withoutThoseIn = (mask: number): number[] =>
      elements.filter((_, index) => (mask & (1 << (last - index))) === 0).flat();
    return Array.from({ length: 1 << elements.length }, (_, mask) => withoutThoseIn(mask));
  }

  #indexOf(expr: Expr): number {
    return this.keys.findIndex(({ value }) => sameExpr(value, expr));
  }

  #isDetermined(column: Column): boolean {
    const { catalog, observer } = this.scope.binder.environment;
    const source = this.scope.items.find(
      (item) => item.source?.columns.includes(column) || item.source?.rowId === column,
    )?.source;
    const primaryKey = source && catalog.primaryKeyOf(source.table);
    if (!source || !primaryKey || primaryKey.deferrable) return false;
    const isAlwaysGrouped = (number: number): boolean => {
      const index = this.#indexOf(reference(source.columns[columnPosition(source.table, number)]));
      return this.#sets.every((set) => set.includes(index));
    };
    if (!primaryKey.columns.every(isAlwaysGrouped)) return false;
    observer?.constraint?.(primaryKey.oid);
    return true;
  }

  #dependent(part: ExprOf<'column'>): Column {
    const known = this.#dependents.find(({ value }) => sameExpr(value, part));
    if (known) return known.column;
    const { name, qualifier } = part.column;
    if (!this.#isDetermined(part.column)) {
      const shown = qualifier ? `${qualifier}.${name}` : name;
      const message = `column "${shown}" must appear in the GROUP BY clause or be used in an aggregate function`;
      throw errorAt(SqlState.groupingError, message, part.span);
    }
    const binding = bindingOf(name, part);
    this.#dependents.push(binding);
    return binding.column;
  }

  /** Rewrites an expression over the rows of `input` into one over the groups. */
  overGroups(expr: Expr, input: Plan): Expr {
    const ungrouped = outputsOf(input);
    return substitute(expr, (part) => {
      const index = part.kind === 'constant' && part !== expr ? -1 : this.#indexOf(part);
      if (index >= 0) return { ...reference(this.keys[index].column), span: part.span };
      return part.kind === 'column' && ungrouped.has(part.column)
        ? reference(this.#dependent(part))
        : undefined;
    });
  }

  /** GROUPING() has one value for each set, so it is read from a list. */
  #groupingValue({ column, args, span }: GroupingCall): Binding {
    const indexes = args.map((arg) => this.#indexOf(arg));
    if (indexes.includes(-1)) {
      throw errorAt(
        SqlState.groupingError,
        'arguments to GROUPING must be grouping expressions of the associated query level',
        span,
      );
    }
    const masks = this.#sets.map((set) =>
      indexes.reduce((mask, index) => mask * 2 + (set.includes(index) ? 0 : 1), 0),
    );
    if (masks.length === 1) return { column, value: constant(INT4, masks[0]) };
    const container = constant(arrayOf(INT4), new SqlArray(masks, [{ lowerBound: 0, length: masks.length }]));
    const subscripts = [{ lower: null, upper: reference(this.#setColumn) }];
    return { column, value: { kind: 'subscript', type: INT4, container, subscripts, slice: false } };
  }

  /** To be called once everything that is computed from the groups has been through `overGroups`. */
  plan(input: Plan): Plan {
    const calls = this.level.aggregates.map(
      (call): AggregateCall =>
        call.callee.kind === 'orderedSet'
          ? { ...call, args: call.args.map((arg) => this.overGroups(arg, input)) }
          : call,
    );
    const keys = [...this.keys, ...this.#dependents];
    const dependents = this.#dependents.map((_, index) => this.keys.length + index);
    const sets = this.#sets.map((set) => [...set, ...dependents]);
    const grouping = sets.length > 1 ? { sets, column: this.#setColumn } : null;
    const groupings = this.level.groupings.map((call) => this.#groupingValue(call));
    return project({ kind: 'aggregate', input, keys, calls, grouping }, groupings);
  }
}
