/** New values for columns, or for elements and fields of them. */
import { SqlState } from '@minisql/errors';
import type { ScalarFunction } from '@minisql/functions';
import type * as ast from '@minisql/parser';
import { baseType, JSONB, recordOf } from '@minisql/types';
import { modifierOf, reference } from '../../plan/build.js';
import type { Column, Expr } from '../../plan/expression.js';
import type { Assignments } from '../../plan/plan.js';
import { errorAt, refusal, syntaxError } from '../errors.js';
import { bindSubscripts } from '../expression/containers.js';
import { fieldAt, fieldOf } from '../expression/names.js';
import { rowFieldsOf } from '../expression/rows.js';
import { assignElement, assignField, assignJsonb, assignSlice } from '../internal-functions.js';
import { bind, inClause, type Scope } from '../scope.js';
import { bindDefault } from '../table-expressions.js';
import { coerceToColumn } from '../types/coerce.js';
import { type WriteTarget, type WrittenColumn, writtenColumn } from './target.js';
import { viewDefaultAt } from './updatable-views.js';

type Place = Pick<Column, 'name' | 'type' | 'modifier'>;

/** The value of a place after `value` is put at the end of `path` within its `current` one. */
export function assigned(
  place: Place,
  current: Expr,
  path: ast.ColumnTarget['path'],
  value: Expr,
  scope: Scope,
): Expr {
  const [step] = path;
  if (step === undefined) return coerceToColumn(value, place, scope);
  const type = baseType(place.type);
  const replaced = (callee: ScalarFunction, part: Expr, subscripts: readonly Expr[]): Expr =>
    coerceToColumn({ kind: 'call', type, callee, args: [current, part, ...subscripts] }, place, scope);
  if (typeof step === 'string') {
    const field = fieldOf(current, step, value.span ?? { start: 0, end: 0 });
    const fields = type.fields ?? [];
    const index = fields.findIndex(({ name }) => name === step);
    return replaced(
      assignField(index, fields.length),
      assigned(fields[index], field, path.slice(1), value, scope),
      [],
    );
  }
  const firstField = path.findIndex((each) => typeof each === 'string');
  const nodes = (firstField < 0 ? path : path.slice(0, firstField)) as ast.Subscript[];
  const bound = bindSubscripts(type, nodes, scope);
  const part: Expr = { kind: 'subscript', container: current, ...bound };
  const callee = type === JSONB ? assignJsonb : bound.slice ? assignSlice(bound.subscripts) : assignElement;
  const subscripts = bound.subscripts
    .flatMap(({ lower, upper }) => [lower, upper])
    .filter((each) => each !== null);
  return replaced(
    callee,
    assigned({ ...place, type: bound.type }, part, path.slice(nodes.length), value, scope),
    subscripts,
  );
}

/** Null stands for DEFAULT. */
const bindOrDefault = (node: ast.Expr, scope: Scope): Expr | null =>
  node.kind === 'default' ? null : bind(node, scope);

export function bindRowOrDefaults(nodes: readonly ast.Expr[], scope: Scope): (Expr | null)[] {
  const isPlain = nodes.every(({ kind }) => kind !== 'star' && kind !== 'field');
  if (isPlain) return nodes.map((node) => bindOrDefault(node, scope));
  return nodes.flatMap((node) => (node.kind === 'default' ? [null] : rowFieldsOf([node], scope)));
}

export function refusePartialDefault({ path, span }: ast.ColumnTarget): void {
  if (path.length > 0)
    throw refusal(
      `cannot set ${typeof path[0] === 'string' ? 'a subfield' : 'an array element'} to DEFAULT`,
      span,
    );
}

function rowValues(
  { targets, value }: Extract<ast.Assignment, { kind: 'rowAssignment' }>,
  scope: Scope,
): (Expr | null)[] {
  let values: (Expr | null)[];
  if (value.kind === 'row') {
    values = bindRowOrDefaults(value.fields, scope);
  } else if (value.kind === 'subquery' && value.form === 'scalar') {
    const { plan, outputs } = scope.binder.query(value.query, scope);
    const fields = outputs.map(({ column }) => reference(column));
    const type = recordOf(
      fields.map((field) => ({ name: field.column.name, type: field.type, modifier: modifierOf(field) })),
    );
    const row: Expr = { kind: 'subquery', type, mode: 'scalar', plan, value: { kind: 'row', type, fields } };
    values = fields.map((_, index) => fieldAt(row, index, value.span));
  } else {
    throw refusal(
      'source for a multiple-column UPDATE item must be a sub-SELECT or ROW() expression',
      value.span,
    );
  }
  if (values.length !== targets.length)
    throw syntaxError('number of columns does not match number of values', value.span);
  return values;
}

function requireUpdatable({ definition }: WrittenColumn, { span }: ast.ColumnTarget): void {
  if (!definition.generated && !definition.identity?.always) return;
  throw errorAt(SqlState.generatedAlways, `column "${definition.name}" can only be updated to DEFAULT`, span);
}

/** Unlike an insert, an update of a view does not fall back on the table's default. */
function defaultOf(
  column: WrittenColumn,
  place: ast.ColumnTarget,
  { views }: WriteTarget,
  scope: Scope,
): Expr | null {
  if (views.length === 0) return bindDefault(column.definition, scope);
  requireUpdatable(column, place);
  const ofView = viewDefaultAt(views.slice(0, 1), column.position) ?? null;
  return bindDefault({ ...column.definition, identity: null, default: ofView }, scope);
}

/** The SET list of UPDATE, ON CONFLICT or MERGE. */
export function bindAssignments(
  nodes: readonly ast.Assignment[],
  target: WriteTarget,
  outer: Scope,
): Assignments {
  const scope = inClause(outer, 'UPDATE');
  const { columns } = target.source;
  const values: (Expr | null)[] = columns.map(() => null);
  const pathLengths = new Map<number, number>();
  for (const node of nodes) {
    const places = node.kind === 'assignment' ? [node.target] : node.targets;
    const written = node.kind === 'assignment' ? [bindOrDefault(node.value, scope)] : rowValues(node, scope);
    for (const [index, place] of places.entries()) {
      const column = writtenColumn(target, place.name, place.span);
      const { position } = column;
      if (pathLengths.has(position) && (place.path.length === 0 || pathLengths.get(position) === 0)) {
        throw syntaxError(`multiple assignments to same column "${place.name}"`, place.span);
      }
      pathLengths.set(position, place.path.length);
      const value = written[index];
      if (value === null) {
        refusePartialDefault(place);
        values[position] = defaultOf(column, place, target, scope);
      } else {
        values[position] = assigned(
          columns[position],
          values[position] ?? reference(columns[position]),
          place.path,
          value,
          scope,
        );
        requireUpdatable(column, place);
      }
    }
  }
  return values;
}
