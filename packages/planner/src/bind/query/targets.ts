/** The select list, and the clauses that may point into it by name or number. */
import { SqlState } from '@minisql/errors';
import type * as ast from '@minisql/parser';
import type { ResolvedColumn } from '../../environment.js';
import { bindingOf, project } from '../../plan/build.js';
import { outputsOf } from '../../plan/columns.js';
import { sameExpr } from '../../plan/equality.js';
import type { Binding, Column, Expr } from '../../plan/expression.js';
import type { Plan } from '../../plan/plan.js';
import type { Output } from '../../plan/statement.js';
import { errorAt, syntaxError } from '../errors.js';
import { localColumn } from '../expression/names.js';
import { expansionOf } from '../expression/rows.js';
import { type BoundQuery, bind, type Scope } from '../scope.js';
import { settled } from '../types/coerce.js';
import { outputNameOf } from './output-name.js';

const MOST_TARGETS = 1664;

/** `value` changes as binding goes on: a literal gets its type, and grouped columns are replaced. */
export interface Target {
  readonly name: string;
  readonly origin?: Output['origin'];
  value: Expr;
}

function originOf(column: ResolvedColumn | undefined): Output['origin'] {
  if (!column?.origin) return undefined;
  const { relation, position } = column.origin;
  return { oid: relation.oid, number: relation.columns[position].number };
}

export function bindTargets(nodes: readonly ast.Target[], scope: Scope): Target[] {
  const targets = nodes.flatMap(({ expression, alias }): Target[] => {
    const expansion = expansionOf(expression, scope);
    if (expansion)
      return expansion.map((column) => ({
        name: column.name,
        value: column.value,
        origin: originOf(column),
      }));
    const value = bind(expression, scope);
    const isSource = (column: ResolvedColumn): boolean =>
      column.origin !== null && sameExpr(column.value, value);
    const source =
      value.kind === 'column' ? scope.items.flatMap(({ columns }) => columns).find(isSource) : undefined;
    return [{ name: alias ?? outputNameOf(expression), value, origin: originOf(source) }];
  });
  if (targets.length <= MOST_TARGETS) return targets;
  throw errorAt(
    SqlState.tooManyColumns,
    `target lists can have at most ${MOST_TARGETS} entries`,
    nodes[0].span,
  );
}

function pointedTarget(node: ast.Expr, targets: readonly Target[], scope: Scope): Target | undefined {
  const { clause } = scope;
  if (node.kind === 'column' && node.qualifiers.length === 0) {
    if (clause === 'GROUP BY' && localColumn(node, scope)) return undefined;
    const [first, ...others] = targets.filter(({ name }) => name === node.name);
    if (others.every(({ value }) => sameExpr(value, first.value))) return first;
    throw errorAt(SqlState.ambiguousColumn, `${clause} "${node.name}" is ambiguous`, node.span);
  }
  if (node.kind === 'number' && /^-?\d+$/.test(node.text)) {
    const target = targets[Number(node.text) - 1];
    if (target) return target;
    throw errorAt(
      SqlState.invalidColumnReference,
      `${clause} position ${node.text} is not in select list`,
      node.span,
    );
  }
  if (['number', 'string', 'null', 'boolean'].includes(node.kind))
    throw syntaxError(`non-integer constant in ${clause}`, node.span);
  return undefined;
}

/** An item of ORDER BY, GROUP BY or DISTINCT ON. What is in the select list is shared with it, and computed once. */
export function resolveTarget(node: ast.Expr, targets: readonly Target[], scope: Scope): Target {
  let target = pointedTarget(node, targets, scope);
  if (!target) {
    const written = bind(node, scope);
    const value = settled(written, scope);
    target = targets.find((each) => sameExpr(each.value, written)) ?? { name: outputNameOf(node), value };
  }
  target.value = settled(target.value, scope);
  return target;
}

/** Gives targets their columns as they are needed, so that each is computed as late as it can be. */
export class Projection {
  readonly #columns = new Map<Target, Column>();

  /** Adds the step that computes those of the targets that have no column yet. */
  compute(plan: Plan, targets: readonly Target[]): Plan {
    const bindings: Binding[] = [];
    for (const target of targets) {
      const { name, value } = target;
      if (this.#columns.has(target)) continue;
      // An outer query's column is copied, since an outer join may have to null it.
      const isAtHand = value.kind === 'column' && outputsOf(plan).has(value.column);
      if (!isAtHand) bindings.push(bindingOf(name, value));
      this.#columns.set(target, isAtHand ? value.column : bindings[bindings.length - 1].column);
    }
    return project(plan, bindings);
  }

  columnOf(target: Target): Column {
    return this.#columns.get(target) as Column;
  }

  finish(input: Plan, targets: readonly Target[]): BoundQuery {
    const plan = this.compute(input, targets);
    const outputs = targets.map((target) => ({
      name: target.name,
      column: this.columnOf(target),
      origin: target.origin,
      untyped: target.value.type.category === 'X' ? target.value : undefined,
    }));
    return { plan, outputs };
  }
}

export function settleTargets(targets: readonly Target[], scope: Scope): void {
  for (const target of targets) target.value = settled(target.value, scope);
}
