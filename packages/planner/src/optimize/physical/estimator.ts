/** Guesses how many rows pass a condition, from the statistics that storage keeps. */
import type { Table } from '@minisql/catalog';
import { Numeric, numericToFloat, SqlArray, type Value } from '@minisql/types';
import type { ColumnStatistics, Statistics } from '../../environment.js';
import type { Columns } from '../../plan/columns.js';
import type { Column, Expr, ExprOf } from '../../plan/expression.js';
import type { TableSource } from '../../plan/plan.js';
import { restrictionOf, unlabelled } from '../conditions.js';

/** A table that is empty when a plan is made is seldom empty when it runs. */
const FEWEST_ROWS = 10;
const ROWS_WITHOUT_STATISTICS = 1000;
const DEFAULT_DISTINCT = 200;
const SHARE = { inequality: 1 / 3, range: 0.01, pattern: 0.1, null: 0.05, other: 0.5 };
const UNKNOWN_LIST_LENGTH = 10;

type Origin = Readonly<{ table: Table; position: number }>;

function asNumber(value: Value): number | null {
  if (typeof value === 'bigint') return asNumber(Number(value));
  const number = value instanceof Numeric ? numericToFloat(value) : value;
  return typeof number === 'number' && Number.isFinite(number) ? number : null;
}

export function listLength(array: Expr): number {
  if (array.kind === 'array') return array.elements.length;
  return array.kind === 'constant' && array.value instanceof SqlArray
    ? array.value.elements.length
    : UNKNOWN_LIST_LENGTH;
}

export class Estimator {
  readonly #origins = new Map<Column, Origin>();
  readonly #knownDistinct = new Map<Column, number>();

  constructor(private readonly statistics: Statistics | undefined) {}

  addSource({ table, columns }: TableSource): void {
    columns.forEach((column, position) => {
      this.#origins.set(column, { table, position });
    });
  }

  /** Records the number of values of a computed column. */
  setDistinct(column: Column, count: number): void {
    this.#knownDistinct.set(column, count);
  }

  rowCount(table: Table): number {
    return Math.max(FEWEST_ROWS, this.statistics?.rowCount(table) ?? ROWS_WITHOUT_STATISTICS);
  }

  /** How many different values an expression has, if that is known. */
  distinct(expr: Expr): number | null {
    if (expr.kind === 'cast') return this.distinct(expr.operand);
    if (expr.kind !== 'column') return null;
    const origin = this.#origins.get(expr.column);
    if (!origin || !this.statistics) return this.#knownDistinct.get(expr.column) ?? null;
    if (this.statistics.rowCount(origin.table) < FEWEST_ROWS) return FEWEST_ROWS;
    return Math.max(1, this.statistics.column(origin.table, origin.position).distinct);
  }

  groupCount(keys: readonly Expr[], rows: number): number {
    const combinations = keys.reduce((product, key) => product * (this.distinct(key) ?? DEFAULT_DISTINCT), 1);
    return Math.max(1, Math.min(rows, combinations));
  }

  /** The share of rows with the columns `row` that pass all the conditions. */
  selectivity(conditions: readonly Expr[], row: Columns): number {
    const bounded = new Map<Column, { below: number; above: number; guessed: boolean }>();
    let share = 1;
    for (const condition of conditions) {
      const restriction = restrictionOf(condition, row);
      const subject = restriction && unlabelled(restriction.subject);
      if (
        !restriction ||
        subject?.kind !== 'column' ||
        restriction.operator === '=' ||
        restriction.operator === '<>'
      ) {
        share *= this.#shareOf(condition, row);
        continue;
      }
      const side = restriction.operator.startsWith('<') ? 'below' : 'above';
      const below = this.#shareBelow(subject, restriction.value);
      const bounds = bounded.get(subject.column) ?? { below: 1, above: 1, guessed: false };
      const passing = below === null ? SHARE.inequality : side === 'below' ? below : 1 - below;
      bounds[side] = Math.min(bounds[side], passing);
      bounds.guessed ||= below === null;
      bounded.set(subject.column, bounds);
    }
    for (const { below, above, guessed } of bounded.values()) {
      const isGuessedRange = guessed && below < 1 && above < 1;
      share *= isGuessedRange ? SHARE.range : Math.max(below + above - 1, 1e-6);
    }
    return share;
  }

  #columnStatistics(expr: Expr): ColumnStatistics | undefined {
    const origin = expr.kind === 'column' ? this.#origins.get(expr.column) : undefined;
    return origin && this.statistics?.column(origin.table, origin.position);
  }

  /** Assumes that a column's values are spread evenly between its least and its greatest. */
  #shareBelow(subject: Expr, bound: Expr): number | null {
    const statistics = bound.kind === 'constant' ? this.#columnStatistics(subject) : undefined;
    if (!statistics || bound.kind !== 'constant') return null;
    const [min, max, value] = [statistics.min, statistics.max, bound.value].map(asNumber);
    if (min === null || max === null || value === null || min >= max) return null;
    return Math.min(0.999999, Math.max(0.000001, (value - min) / (max - min)));
  }

  #equalShare({ left, right }: ExprOf<'compare'>): number {
    const known = Math.max(this.distinct(left) ?? 0, this.distinct(right) ?? 0);
    return 1 / (known || DEFAULT_DISTINCT);
  }

  #shareOf(condition: Expr, row: Columns): number {
    switch (condition.kind) {
      case 'constant':
        return condition.value === true ? 1 : 0;
      case 'and':
        return this.selectivity(condition.operands, row);
      case 'or':
        return (
          1 - condition.operands.reduce((rest, operand) => rest * (1 - this.selectivity([operand], row)), 1)
        );
      case 'not':
        return 1 - this.#shareOf(condition.operand, row);
      case 'compare':
        if (condition.operator === '=') return this.#equalShare(condition);
        return condition.operator === '<>'
          ? Math.max(0.5, 1 - this.#equalShare(condition))
          : SHARE.inequality;
      case 'quantified': {
        if (condition.operator !== '=' || condition.all) return SHARE.other;
        return Math.min(1, listLength(condition.array) / (this.distinct(condition.left) ?? DEFAULT_DISTINCT));
      }
      case 'isNull': {
        const nullShare = this.#columnStatistics(condition.operand)?.nullShare ?? SHARE.null;
        return Math.max(0.001, condition.negated ? 1 - nullShare : nullShare);
      }
      case 'call':
        if (condition.callee.name.startsWith('!~')) return 1 - SHARE.pattern;
        return condition.callee.name.startsWith('~') ? SHARE.pattern : SHARE.other;
      default:
        return SHARE.other;
    }
  }
}
