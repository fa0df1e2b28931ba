/** WITH, recursive or not. */
import { type Span, type SqlError, SqlState } from '@minisql/errors';
import type * as ast from '@minisql/parser';
import { RECORD } from '@minisql/types';
import { filter, newColumn, reference } from '../../plan/build.js';
import { isWithin, outerColumnsOf, outputsOf } from '../../plan/columns.js';
import type { Column } from '../../plan/expression.js';
import { inputsOf } from '../../plan/map-plan.js';
import type { Plan, PlanOf, SharedQuery } from '../../plan/plan.js';
import { errorAt, refusal, syntaxError, typeMismatch } from '../errors.js';
import { type BoundQuery, type BoundWrite, childScope, type Scope } from '../scope.js';
import { settled } from '../types/coerce.js';
import {
  alignSides,
  combineSides,
  commonColumn,
  namedBy,
  relationWith,
  valueOfOutput,
} from './set-operations.js';
import { bindTraversal } from './traversal.js';

interface Entry {
  readonly node: ast.CommonTable;
  readonly query: SharedQuery;
  /** What a mention of its name gives now. It differs while the query itself is being bound. */
  read: ((span: Span) => BoundQuery) | null;
}

const isWrite = (node: ast.CommonTable['query']): node is ast.WriteStatement =>
  'returning' in node || node.kind === 'merge';

const invalidRecursion = (message: string, span: Span): SqlError =>
  errorAt(SqlState.invalidRecursion, message, span);

function scanOf(
  query: SharedQuery,
  template: readonly Column[],
  { name, columns: names, span }: ast.CommonTable,
): BoundQuery {
  if (names.length > template.length) {
    const counts = `${template.length} columns available but ${names.length} columns specified`;
    throw errorAt(SqlState.invalidColumnReference, `WITH query "${name}" has ${counts}`, span);
  }
  const columns = template.map((column, index) => ({
    ...column,
    name: names[index] ?? column.name,
    qualifier: name,
  }));
  return { plan: { kind: 'sharedScan', query, columns }, outputs: namedBy(columns) };
}

/** Names the place, if any, where the previous round's rows are read in a way that has no fixed point. */
function forbiddenPlace(plan: Plan, previous: SharedQuery): string | null {
  if (plan.kind === 'sharedScan') return null;
  const reads = (part: Plan): boolean => outerColumnsOf(part).has(previous);
  const input = inputsOf(plan).find(reads);
  if (!input) return 'a subquery';
  if (plan.kind === 'join' && (plan.type === 'full' || (plan.type === 'left' && input === plan.right)))
    return 'an outer join';
  if (plan.kind === 'setFilter' && (plan.all || (plan.operator === 'except' && input === plan.right.plan)))
    return plan.operator.toUpperCase();
  if (plan.kind === 'aggregate' && plan.calls.length > 0) return 'an aggregate';
  return forbiddenPlace(input, previous);
}

function bindRecursiveUnion(entry: Entry, union: ast.SetOperation, scope: Scope): BoundQuery {
  const { node } = entry;
  const selfReference = `recursive reference to query "${node.name}"`;
  entry.read = (span) => {
    throw invalidRecursion(`${selfReference} must not appear within its non-recursive term`, span);
  };
  if ((node.search || node.cycle) && [union.left, union.right].some(({ kind }) => kind === 'setOperation')) {
    throw syntaxError('with a SEARCH or CYCLE clause, each side of the UNION must be a SELECT', union.span);
  }
  const first = scope.binder.query(union.left, scope, true);
  const startValues = first.outputs.map((output) => settled(valueOfOutput(output), scope));
  const template = startValues.map((value, index) => commonColumn(first.outputs[index].name, [value]));
  const previous = newColumn(node.name, RECORD);
  const names = template.map(({ name }, index) => node.columns[index] ?? name);
  const traversal = bindTraversal(node, template, names, scope);
  let isRead = false;
  entry.read = (span) => {
    if (isRead) throw invalidRecursion(`${selfReference} must not appear more than once`, span);
    isRead = true;
    const own = scanOf(previous, template, node).outputs;
    const columns = [...own.map(({ column }) => column), ...traversal.previous];
    return {
      plan: filter({ kind: 'sharedScan', query: previous, columns }, traversal.conditions),
      outputs: own,
    };
  };
  const second = scope.binder.query(union.right, scope, true);
  if (!isRead) return combineSides(union, first, second, scope);

  const place = outerColumnsOf(second.plan).has(previous) ? forbiddenPlace(second.plan, previous) : null;
  if (place) throw invalidRecursion(`${selfReference} must not appear within ${place}`, union.right.span);
  const { sides, columns } = alignSides(union, first, second, scope);
  const changed = columns.findIndex(
    ({ type, modifier }, index) =>
      type.oid !== template[index].type.oid || modifier !== template[index].modifier,
  );
  if (changed >= 0) {
    const [initial, overall] = [template[changed].type, columns[changed].type];
    const types = `${initial.displayName} in non-recursive term but type ${overall.displayName} overall`;
    const hint = 'Cast the output of the non-recursive term to the correct type.';
    throw typeMismatch(
      `recursive query "${node.name}" column ${changed + 1} has type ${types}`,
      union.left.span,
      hint,
    );
  }
  if (!isWithin(new Set(traversal.previous), outputsOf(sides[1].plan))) {
    throw refusal(
      `with a SEARCH or CYCLE clause, the ${selfReference} must be at the top level of its right-hand SELECT`,
      union.right.span,
    );
  }
  const stepValues = sides[1].columns.map(reference);
  const start = relationWith(first.plan, [...startValues, ...traversal.valuesFor(startValues, true)]);
  const step = relationWith(sides[1].plan, [...stepValues, ...traversal.valuesFor(stepValues, false)]);
  const all = [...columns, ...traversal.previous.map((column) => ({ ...column }))];
  return {
    plan: { kind: 'recursion', query: previous, start, step, distinct: !union.all, columns: all },
    outputs: namedBy(all),
  };
}

function clauseBarredFromRecursion(query: ast.SetOperation): string | null {
  if (query.orderBy.length > 0) return 'ORDER BY';
  if (query.limit || query.offset) return 'LIMIT';
  return query.locking.length > 0 ? 'FOR UPDATE/SHARE' : null;
}

function bindRecursive(entry: Entry, scope: Scope): BoundWrite {
  const { query, name } = entry.node;
  if (query.kind !== 'setOperation' || query.operator !== 'union') {
    const problem = isWrite(query)
      ? 'must not contain data-modifying statements'
      : 'does not have the form non-recursive-term UNION [ALL] recursive-term';
    entry.read = (span) => {
      throw invalidRecursion(`recursive query "${name}" ${problem}`, span);
    };
    return bindBody(entry.node, scope);
  }
  const clause = clauseBarredFromRecursion(query);
  if (clause === null) {
    entry.read = (span) => {
      throw invalidRecursion(
        `recursive reference to query "${name}" must not appear within a subquery`,
        span,
      );
    };
    return bindWith(query.with, scope, (inner) => bindRecursiveUnion(entry, query, inner));
  }
  entry.read = (span) => {
    throw refusal(`${clause} in a recursive query is not implemented`, span);
  };
  return bindBody(entry.node, scope);
}

function bindBody({ query }: ast.CommonTable, scope: Scope): BoundWrite {
  return isWrite(query) ? scope.binder.write(query, scope, false) : scope.binder.query(query, scope);
}

function check({ tables }: ast.WithClause, parent: Scope): void {
  for (const [index, { name, query, span }] of tables.entries()) {
    if (tables.findIndex((other) => other.name === name) < index) {
      throw errorAt(SqlState.duplicateAlias, `WITH query name "${name}" specified more than once`, span);
    }
    if (query.kind === 'merge') throw refusal('MERGE not supported in WITH query', span);
    if (isWrite(query) && (parent.parent !== null || parent.items.length > 0)) {
      throw refusal('WITH clause containing a data-modifying statement must be at the top level', span);
    }
  }
}

/** Binds a statement's body within the names of its WITH clause. */
export function bindWith<Bound extends BoundWrite>(
  clause: ast.WithClause | null,
  parent: Scope,
  bindMain: (scope: Scope) => Bound,
): Bound {
  if (!clause) return bindMain(parent);
  check(clause, parent);
  const entries: Entry[] = clause.tables.map((node) => ({
    node,
    query: newColumn(node.name, RECORD),
    read: null,
  }));
  // In the order of completion, so that each comes after those it reads.
  const definitions: Omit<PlanOf<'with'>, 'input'>[] = [];
  const underway: Entry[] = [];

  const define = (entry: Entry): void => {
    const { node, query } = entry;
    underway.push(entry);
    const { plan, outputs } = clause.recursive ? bindRecursive(entry, scope) : bindBody(node, scope);
    underway.pop();
    const isRecursion = (step: Plan): boolean =>
      step.kind === 'with' ? isRecursion(step.input) : step.kind === 'recursion';
    if ((node.search || node.cycle) && !isRecursion(plan))
      throw syntaxError('WITH query is not recursive', node.span);
    const columns = outputs?.map(({ column }) => column) ?? [];
    const template = outputs?.map(({ name, column }) => ({ ...column, name })) ?? [];
    scanOf(query, template, node);
    entry.read = (span) => {
      if (!outputs) throw refusal(`WITH query "${node.name}" does not have a RETURNING clause`, span);
      return scanOf(query, template, node);
    };
    const mode = isWrite(node.query) ? 'writes' : node.materialized ? 'materialized' : 'free';
    definitions.push({ kind: 'with', query, definition: { plan, columns }, mode });
  };

  const scope: Scope = {
    ...childScope(parent),
    commonTables({ name, span }) {
      const entry = entries.find(({ node }) => node.name === name.name);
      if (!entry) return undefined;
      if (clause.recursive && underway.slice(0, -1).includes(entry))
        throw refusal('mutual recursion between WITH items is not implemented', span);
      if (clause.recursive && !entry.read) define(entry);
      return entry.read?.(span);
    },
  };
  for (const entry of entries) {
    if (!entry.read) define(entry);
  }
  const main = bindMain(scope);
  return { ...main, plan: definitions.reduceRight<Plan>((input, step) => ({ ...step, input }), main.plan) };
}
