/** FOR UPDATE and its weaker kin. */
import { notSupported, SqlState } from '@minisql/errors';
import type * as ast from '@minisql/parser';
import type { Expr } from '../../plan/expression.js';
import type { Plan, RowLock, RowLockMode, TableSource } from '../../plan/plan.js';
import { errorAt, refusal } from '../errors.js';
import type { Scope } from '../scope.js';

/** From the weakest. */
const MODES: readonly (readonly [ast.LockingClause['strength'], RowLockMode])[] = [
  ['key share', 'keyShare'],
  ['share', 'share'],
  ['no key update', 'noKeyUpdate'],
  ['update', 'update'],
];

const rank = ({ strength }: ast.LockingClause): number => MODES.findIndex(([name]) => name === strength);
const spelling = ({ strength }: ast.LockingClause): string => `FOR ${strength.toUpperCase()}`;

export function refuseLocking({ locking }: ast.Query, obstacle: string): void {
  if (locking.length > 0)
    throw refusal(`${spelling(locking[0])} is not allowed with ${obstacle}`, locking[0].span);
}

/** The conditions that every row of a tree of filters and joins meets. */
export function conditionsOn(plan: Plan): Expr[] {
  if (plan.kind === 'filter') return [...conditionsOn(plan.input), ...plan.conditions];
  if (plan.kind !== 'join' || plan.type === 'full') return [];
  return plan.type === 'left'
    ? conditionsOn(plan.left)
    : [...conditionsOn(plan.left), ...conditionsOn(plan.right), ...plan.conditions];
}

/** The tables in a view or subquery that only filters and joins them. */
function sourcesIn(plan: Plan): TableSource[] {
  if (plan.kind === 'scan') return [plan.source];
  if (plan.kind === 'filter') return sourcesIn(plan.input);
  return plan.kind === 'join' && plan.type === 'inner'
    ? [...sourcesIn(plan.left), ...sourcesIn(plan.right)]
    : [];
}

function lockedSources(clause: ast.LockingClause, from: Plan, scope: Scope): TableSource[] {
  const named = clause.tables.map(({ name, span }) => {
    const item = scope.items.find((each) => each.name === name);
    if (item) return item;
    throw errorAt(
      SqlState.undefinedTable,
      `relation "${name}" in ${spelling(clause)} clause not found in FROM clause`,
      span,
    );
  });
  const items = named.length > 0 ? named : scope.items.filter(({ name }) => name !== null);
  return items.flatMap((item) => {
    if (item.source && item.presence) {
      throw refusal(
        `${spelling(clause)} cannot be applied to the nullable side of an outer join`,
        clause.span,
      );
    }
    if (item.source) return [item.source];
    if (!item.readsTables) return [];
    const isOwn = ({ columns }: TableSource): boolean =>
      item.columns.some(({ value }) => value.kind === 'column' && columns.includes(value.column));
    const sources = sourcesIn(from).filter(isOwn);
    if (sources.length === 0)
      throw notSupported(
        `${spelling(clause)} through a view or subquery that does more than filter and join`,
        clause.span,
      );
    return sources;
  });
}

/** `from` is the query's FROM and WHERE, which a row that changed meanwhile must pass again. */
export function withRowLocks(input: Plan, { locking }: ast.Select, from: Plan, scope: Scope): Plan {
  const locks = new Map<TableSource, RowLock>();
  for (const clause of locking.toSorted((a, b) => rank(a) - rank(b))) {
    for (const source of lockedSources(clause, from, scope)) {
      const wait =
        clause.wait === 'skip locked' ? 'skip' : (clause.wait ?? locks.get(source)?.wait ?? 'wait');
      locks.set(source, { source, mode: MODES[rank(clause)][1], wait });
      scope.binder.tables.push({ table: source.table, mode: 'lock' });
    }
  }
  return locks.size === 0
    ? input
    : { kind: 'lock', input, locks: [...locks.values()], recheck: conditionsOn(from) };
}
