/** Resolves `name`, `table.name` and `*` to columns, whole rows or variables. */

import { notSupported, type Span, SqlError, SqlState } from '@minisql/errors';
import type * as ast from '@minisql/parser';
import { baseType, recordOf } from '@minisql/types';
import type { ResolvedColumn } from '../../environment.js';
import { modifierOf } from '../../plan/build.js';
import type { Expr } from '../../plan/expression.js';
import { didYouMean, errorAt, syntaxError } from '../errors.js';
import { bind, type RangeItem, type Scope, scopesFrom } from '../scope.js';
import { scalarCall, tryResolveCall } from './resolve-call.js';
import { bindSystemColumn, hasSystemColumn, unlessPadded } from './system-columns.js';

function onlyMatch(columns: readonly ResolvedColumn[], node: ast.ColumnRef): ResolvedColumn | undefined {
  const matches = columns.filter(({ name }) => name === node.name);
  if (matches.length <= 1) return matches.at(0);
  const choices = matches.flatMap(({ qualifier, name }) =>
    qualifier === null ? [] : `${qualifier}.${name}`,
  );
  const hint = new Set(choices).size > 1 ? `It could be ${choices.join(' or ')}.` : undefined;
  throw errorAt(SqlState.ambiguousColumn, `column reference "${node.name}" is ambiguous`, node.span, hint);
}

export const visibleColumns = (items: readonly RangeItem[]): ResolvedColumn[] =>
  items.flatMap((item) => (item.qualifiedOnly ? [] : item.columns));

/** The column of this query's own FROM that a bare name means. */
export function localColumn(node: ast.ColumnRef, scope: Scope): ResolvedColumn | undefined {
  const named = scope.items.flatMap((item) =>
    item.qualifiedOnly ? [] : item.columns.filter(({ name }) => name === node.name),
  );
  return onlyMatch(named, node);
}

function findItem(qualifiers: readonly string[], span: Span, scope: Scope): RangeItem | undefined {
  const [name, schema] = qualifiers.toReversed();
  for (const { items } of scopesFrom(scope)) {
    const matches = items.filter(
      (item) => item.name === name && (schema === undefined || item.schema === schema),
    );
    if (matches.length > 1)
      throw errorAt(SqlState.ambiguousAlias, `table reference "${name}" is ambiguous`, span);
    if (matches.length === 1) return matches[0];
  }
  return undefined;
}

function missingItem(qualifiers: readonly string[], span: Span, scope: Scope): SqlError {
  const name = qualifiers[qualifiers.length - 1];
  const invalid = `invalid reference to FROM-clause entry for table "${name}"`;
  const scopes = scopesFrom(scope);
  for (const { unreachable } of scopes) {
    if (!unreachable?.items.some((item) => item.name === name)) continue;
    return errorAt(
      unreachable.code,
      invalid,
      span,
      `There is an entry for table "${name}", but it cannot be referenced from this part of the query.`,
    );
  }
  const items = scopes.flatMap((each) => each.items);
  const aliased = items.find((item) => item.relation?.name === name);
  if (aliased)
    return errorAt(
      SqlState.undefinedTable,
      invalid,
      span,
      `Perhaps you meant to reference the table alias "${aliased.name}".`,
    );
  const hint = didYouMean(
    name,
    items.flatMap((item) => item.name ?? []),
  );
  return errorAt(SqlState.undefinedTable, `missing FROM-clause entry for table "${name}"`, span, hint);
}

function missingColumn(node: ast.ColumnRef, candidates: readonly ResolvedColumn[], scope: Scope): SqlError {
  const scopes = scopesFrom(scope);

  for (const { unreachable } of node.qualifiers.length === 0 ? scopes : []) {
    const item = unreachable?.items.find(({ columns }) => columns.some(({ name }) => name === node.name));
    if (item?.name && unreachable?.code === SqlState.invalidColumnReference)
      return missingItem([item.name], node.span, scope);
  }
  const shown = node.qualifiers.length === 0 ? `"${node.name}"` : `${node.qualifiers.at(-1)}.${node.name}`;
  const hint = didYouMean(
    node.name,
    candidates.map(({ name }) => name),
  );
  return errorAt(SqlState.undefinedColumn, `column ${shown} does not exist`, node.span, hint);
}

function wholeRow(item: RangeItem, span: Span, { binder }: Scope): Expr {
  const fields = item.columns.map(({ value }) => ({ ...value, span }));
  if (item.scalar) return fields[0];
  const type = item.relation
    ? binder.environment.catalog.type(item.relation.rowType)
    : (item.rowType ??
      recordOf(
        item.columns.map(({ name, value }) => ({ name, type: value.type, modifier: modifierOf(value) })),
      ));
  return unlessPadded(item, { kind: 'row', type, span, fields });
}

export function bindRecordOf(node: ast.FieldAccess, scope: Scope): Expr {
  const record = bind(node.operand, scope);
  scope.binder.environment.observer?.field?.(node, record.type);
  return record;
}

export function fieldOf(record: Expr, name: string, span: Span): Expr {
  const { fields, displayName } = baseType(record.type);
  if (!fields && record.type.name !== 'record') {
    const message = `column notation .${name} applied to type ${displayName}, which is not a composite type`;
    throw errorAt(SqlState.wrongObjectType, message, span);
  }
  const index = fields?.findIndex((field) => field.name === name) ?? -1;
  if (fields && index >= 0) return fieldAt(record, index, span);
  throw errorAt(SqlState.undefinedColumn, `column "${name}" not found in data type ${displayName}`, span);
}

export function fieldAt(record: Expr, index: number, span: Span | undefined): Expr {
  if (record.kind === 'row') return record.fields[index];
  return { kind: 'field', type: (record.type.fields ?? [])[index].type, span, record, index };
}

function findVariable(names: readonly string[], span: Span, { binder }: Scope): Expr | undefined {
  const variable = binder.environment.variables?.find(names);
  if (!variable) return undefined;
  const { index, type, nameCount } = variable;
  binder.parameterTypes[index] = type;
  const start: Expr = { kind: 'parameter', type, index, span };
  return names.slice(nameCount).reduce<Expr>((record, name) => fieldOf(record, name, span), start);
}

function findColumn(node: ast.ColumnRef, scope: Scope): ResolvedColumn | undefined {
  if (node.qualifiers.length > 0)
    return onlyMatch(findItem(node.qualifiers, node.span, scope)?.columns ?? [], node);
  for (const each of scopesFrom(scope)) {
    const column = localColumn(node, each);
    if (column) return column;
  }
  return undefined;
}

function findSystemColumn({ qualifiers, name, span }: ast.ColumnRef, scope: Scope): Expr | undefined {
  const candidates =
    qualifiers.length > 0
      ? [[findItem(qualifiers, span, scope)]]
      : scopesFrom(scope).map(({ items }) => items.filter((item) => !item.qualifiedOnly));
  for (const items of candidates) {
    const [first, second] = items.filter((item) => item && hasSystemColumn(item, name));
    if (second) throw errorAt(SqlState.ambiguousColumn, `column reference "${name}" is ambiguous`, span);
    if (first) return bindSystemColumn(first, name, span);
  }
  return undefined;
}

/** `x.f` means `f(x)` where x has no such field. */
export function callAsField(operand: Expr, name: string, span: Span, scope: Scope): Expr | undefined {
  if (baseType(operand.type).fields?.some((field) => field.name === name)) return undefined;
  const resolved = tryResolveCall({ schema: null, name, args: [operand], span }, scope);
  if (resolved?.callee.kind !== 'scalar') return undefined;
  // Stored SQL is qualified call by call, and this one has no place for a schema.
  if (resolved.callee.oid !== undefined && scope.binder.environment.observer?.call) {
    throw notSupported(`calling ${name}() as if it were a field, in a definition`, span);
  }
  return scalarCall(resolved, span);
}

export function bindName(node: ast.ColumnRef, scope: Scope): Expr {
  const { qualifiers, name, span } = node;
  const { observer, variables } = scope.binder.environment;
  if (qualifiers.length > 3)
    throw syntaxError(
      `improper qualified name (too many dotted names): ${[...qualifiers, name].join('.')}`,
      span,
    );
  const column = findColumn(node, scope);
  const variable =
    column && variables?.onConflict === 'column'
      ? undefined
      : findVariable([...qualifiers, name], span, scope);
  if (column && variable && variables?.onConflict === 'error') {
    const detail = 'It could refer to either a PL/pgSQL variable or a table column.';
    throw new SqlError(SqlState.ambiguousColumn, `column reference "${name}" is ambiguous`, { span, detail });
  }
  if (variable) return variable;
  if (column) {
    observer?.column?.(node, column);
    return { ...column.value, span };
  }
  const system = findSystemColumn(node, scope);
  if (system) return system;
  const item = findItem(qualifiers.length === 0 ? [name] : qualifiers, span, scope);
  if (qualifiers.length === 0) {
    if (item) return wholeRow(item, span, scope);
    throw missingColumn(
      node,
      scopesFrom(scope).flatMap(({ items }) => visibleColumns(items)),
      scope,
    );
  }
  if (!item) throw missingItem(qualifiers, span, scope);
  const call = callAsField(wholeRow(item, span, scope), name, span, scope);
  if (call) return call;
  throw missingColumn(node, item.columns, scope);
}

/** `table.*` where one value is wanted. */
export function bindWholeRow({ qualifiers, span }: ast.Star, scope: Scope): Expr {
  if (qualifiers.length === 0) throw syntaxError('syntax error at or near "*"', span);
  const item = findItem(qualifiers, span, scope);
  const row = item ? wholeRow(item, span, scope) : findVariable(qualifiers, span, scope);
  if (!row) throw missingItem(qualifiers, span, scope);
  return row;
}

export function fieldsOf(record: Expr, span: Span): ResolvedColumn[] {
  const { fields, displayName } = baseType(record.type);
  if (!fields) throw errorAt(SqlState.wrongObjectType, `type ${displayName} is not composite`, span);
  return fields.map(({ name }, index) => ({
    qualifier: null,
    name,
    value: fieldAt(record, index, span),
    origin: null,
  }));
}

export function expandStar(node: ast.Star, scope: Scope): readonly ResolvedColumn[] {
  const { qualifiers, span } = node;
  if (qualifiers.length === 0 && scope.items.length === 0)
    throw syntaxError('SELECT * with no tables specified is not valid', span);
  const columns =
    qualifiers.length === 0 ? visibleColumns(scope.items) : findItem(qualifiers, span, scope)?.columns;
  if (!columns) return fieldsOf(bindWholeRow(node, scope), span);
  scope.binder.environment.observer?.star?.(node, columns);
  return columns.map((column) => ({ ...column, value: { ...column.value, span } }));
}
