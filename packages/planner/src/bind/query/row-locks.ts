/** FOR UPDATE and its weaker kin. */

import { notSupported, SqlState } from '@minisql/errors';
import type * as ast from '@minisql/parser';
import type { Binding, Expr } from '../../plan/expression.js';
import { expressionsOf, inlined, inputsOf, mapExpressions, mapInputs } from '../../plan/map-plan.js';
import type { Plan, RowLock, RowLockMode, TableSource } from '../../plan/plan.js';
import { isVolatile } from '../../plan/volatility.js';
import { errorAt, refusal } from '../errors.js';
import type { RangeItem, Scope } from '../scope.js';
import type { BoundFrom } from './relations.js';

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
  if (plan.kind === 'sort') return conditionsOn(plan.input);
  if (plan.kind !== 'join' || plan.type === 'full') return [];
  return plan.type === 'left'
    ? conditionsOn(plan.left)
    : [...conditionsOn(plan.left), ...conditionsOn(plan.right), ...plan.conditions];
}

type Opened = Readonly<{ plan: Plan; bindings: readonly Binding[]; sources: readonly TableSource[] }>;

/** Takes the computed columns out of a plan that only filters, joins and sorts tables. Any other gives null. */
function opened(plan: Plan): Opened | null {
  if (plan.kind === 'scan') return { plan, bindings: [], sources: [plan.source] };
  const isPlain =
    ['filter', 'project', 'sort'].includes(plan.kind) || (plan.kind === 'join' && plan.type === 'inner');
  if (!isPlain) return null;
  const inputs = new Map(inputsOf(plan).map((input) => [input, opened(input)]));
  const parts = [...inputs.values()];
  if (!parts.every((part) => part !== null) || expressionsOf(plan).some(isVolatile)) return null;
  const bindings = parts.flatMap((part) => part.bindings);
  const step = mapExpressions(
    mapInputs(plan, (input) => inputs.get(input)?.plan ?? input),
    (expr) => inlined(expr, bindings),
  );
  const sources = parts.flatMap((part) => part.sources);
  if (step.kind === 'project')
    return { plan: step.input, bindings: [...bindings, ...step.bindings], sources };
  return { plan: step, bindings, sources };
}

const clausesOn = (name: string | null, { locking = [] }: Scope): ast.LockingClause[] =>
  locking.filter(({ tables }) => tables.length === 0 || tables.some((table) => table.name === name));

/** A subquery with LIMIT or OFFSET locks its own rows. */
export function withInheritedLocks({ query, alias }: ast.DerivedTable, scope: Scope): ast.Query {
  const clauses = query.limit || query.offset ? clausesOn(alias.name, scope) : [];
  if (clauses.length === 0) return query;
  return { ...query, locking: [...query.locking, ...clauses.map((clause) => ({ ...clause, tables: [] }))] };
}

/** Makes a locked view's or subquery's columns expressions of its tables', so that they follow a newer row. */
export function openedForLocks(from: BoundFrom, scope: Scope): BoundFrom {
  const [item] = from.items;
  const inner = item.readsTables && clausesOn(item.name, scope).length > 0 ? opened(from.plan) : null;
  if (!inner) return from;
  const columns = item.columns.map((column) => ({ ...column, value: inlined(column.value, inner.bindings) }));
  return { plan: inner.plan, items: [{ ...item, columns, lockable: inner.sources }] };
}

/** For a join with an alias, which hides its inputs but not from a locking clause. */
export function tablesBehind(inputs: readonly RangeItem[]): Pick<RangeItem, 'readsTables' | 'lockable'> {
  const readers = inputs.filter(({ source, readsTables }) => source || readsTables);
  const isLockable = readers.every(({ source, lockable, presence }) => (source || lockable) && !presence);
  const sources = readers.flatMap(({ source, lockable = [] }) => source ?? lockable);
  return { readsTables: readers.length > 0, lockable: isLockable ? sources : undefined };
}

function lockedSources(clause: ast.LockingClause, scope: Scope): TableSource[] {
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
    if ((item.source || item.lockable) && item.presence) {
      throw refusal(
        `${spelling(clause)} cannot be applied to the nullable side of an outer join`,
        clause.span,
      );
    }
    if (item.source) return [item.source];
    if (!item.readsTables) return [];
    if (!item.lockable)
      throw notSupported(
        `${spelling(clause)} through a view or subquery that does more than filter and join`,
        clause.span,
      );
    return item.lockable;
  });
}

/** `from` is the query's FROM and WHERE, which a row that changed meanwhile must pass again. */
export function withRowLocks(input: Plan, { locking }: ast.Select, from: Plan, scope: Scope): Plan {
  const locks = new Map<TableSource, RowLock>();
  for (const clause of locking.toSorted((a, b) => rank(a) - rank(b))) {
    for (const source of lockedSources(clause, scope)) {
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
