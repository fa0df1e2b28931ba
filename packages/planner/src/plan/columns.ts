/** Which columns a plan gives, and which it and its expressions need from outside. */
import type { Column, Expr } from './expression.js';
import { operandsOf } from './map-expression.js';
import { expressionsOf, inputsOf } from './map-plan.js';
import type { Plan, TableSource } from './plan.js';

export type Columns = ReadonlySet<Column>;

/** Caches a function of an immutable node. */
export function memoized<Node extends object, Result>(
  compute: (node: Node) => Result,
): (node: Node) => Result {
  const results = new WeakMap<Node, Result>();
  return (node) => {
    let result = results.get(node);
    if (result === undefined) {
      result = compute(node);
      results.set(node, result);
    }
    return result;
  };
}

const sourceColumns = (source: TableSource): Column[] => [...source.columns, source.rowId];
const columnOf = (holder: { readonly column: Column }): Column => holder.column;

/** The columns that a step itself brings into being. */
function definedBy(plan: Plan): readonly Column[] {
  switch (plan.kind) {
    case 'scan':
    case 'indexScan':
      return sourceColumns(plan.source);
    case 'project':
      return plan.bindings.map(columnOf);
    case 'expand':
      return [...plan.calls.map(columnOf), ...(plan.ordinality ? [plan.ordinality] : [])];
    case 'aggregate':
      return [...plan.keys, ...plan.calls, ...(plan.grouping ? [plan.grouping] : [])].map(columnOf);
    case 'window':
      return plan.calls.map(columnOf);
    case 'insert': {
      const update = plan.onConflict?.update;
      return [...sourceColumns(plan.target), ...(update ? [...update.excluded, update.marker] : [])];
    }
    default:
      return 'columns' in plan ? plan.columns : [];
  }
}

function passedOn(plan: Plan): readonly Plan[] {
  switch (plan.kind) {
    case 'aggregate':
    case 'append':
    case 'recursion':
      return [];
    case 'setFilter':
      return [plan.left.plan];
    case 'with':
      return [plan.input];
    default:
      return inputsOf(plan);
  }
}

export const outputsOf: (plan: Plan) => Columns = memoized((plan) => {
  const outputs = new Set(definedBy(plan));
  for (const input of passedOn(plan)) {
    for (const column of outputsOf(input)) outputs.add(column);
  }
  return outputs;
});

/** The columns that a step reads from its inputs without an expression that names them. */
export function columnsReadDirectlyBy(plan: Plan): readonly Column[] {
  switch (plan.kind) {
    case 'append':
      return plan.inputs.flatMap(({ columns }) => columns);
    case 'setFilter':
      return [...plan.left.columns, ...plan.right.columns];
    case 'with':
      return plan.definition.columns;
    case 'recursion':
      return [...plan.start.columns, ...plan.step.columns];
    case 'lock':
      return plan.locks.map(({ source }) => source.rowId);
    default:
      return 'target' in plan ? [plan.target.rowId] : [];
  }
}

export const NO_COLUMNS: Columns = new Set();

export function unionOf(sets: Iterable<Columns>): Set<Column> {
  const union = new Set<Column>();
  for (const set of sets) {
    for (const column of set) union.add(column);
  }
  return union;
}

function without(columns: Set<Column>, isRemoved: (column: Column) => boolean): Columns {
  for (const column of columns) {
    if (isRemoved(column)) columns.delete(column);
  }
  return columns;
}

const usedByCompound: (expr: Expr) => Columns = memoized((expr) => {
  const used = unionOf(operandsOf(expr).map(columnsUsedBy));
  if (expr.kind === 'case' && expr.subject) used.delete(expr.subject.column);
  if (expr.kind === 'domain') used.delete(expr.subject);
  if (expr.kind !== 'subquery') return used;
  const inner = outputsOf(expr.plan);
  return without(unionOf([used, outerColumnsOf(expr.plan)]), (column) => inner.has(column));
});

/** The columns that must be at hand to evaluate an expression. */
export function columnsUsedBy(expr: Expr): Columns {
  if (expr.kind === 'constant' || expr.kind === 'parameter') return NO_COLUMNS;
  return expr.kind === 'column' ? new Set([expr.column]) : usedByCompound(expr);
}

/** The columns that a plan takes from an enclosing query, or from the left side of a join. */
export const outerColumnsOf: (plan: Plan) => Columns = memoized((plan) => {
  const inputs = inputsOf(plan);
  const used = unionOf([...expressionsOf(plan).map(columnsUsedBy), ...inputs.map(outerColumnsOf)]);
  if (plan.kind === 'sharedScan') used.add(plan.query);
  if (plan.kind === 'with' || plan.kind === 'recursion') used.delete(plan.query);
  if (used.size === 0) return NO_COLUMNS;
  const own = new Set(definedBy(plan));
  return without(used, (column) => own.has(column) || inputs.some((input) => outputsOf(input).has(column)));
});

export function overlaps(some: Columns, others: Columns): boolean {
  for (const column of some) {
    if (others.has(column)) return true;
  }
  return false;
}

export function isWithin(some: Columns, all: Columns): boolean {
  for (const column of some) {
    if (!all.has(column)) return false;
  }
  return true;
}
