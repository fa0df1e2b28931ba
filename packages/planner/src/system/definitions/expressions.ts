/** Stored SQL is fully qualified. To show it as a session would write it, it is bound and printed anew. */
import { columnNumbered, EMPTY_SEARCH_PATH, type Table, type View } from '@minisql/catalog';
import { assert } from '@minisql/errors';
import { type Expr, parseExpression, quoteIdentifier } from '@minisql/parser';
import { defaultValueContext, NO_MODIFIER } from '@minisql/types';
import { type BoundExpression, bindOver, type Subject } from '../../ddl/stored/binding.js';
import { printBound } from '../../ddl/stored/expressions.js';
import type { Environment } from '../../environment.js';
import { formatType, qualifiedName, relationName } from '../../print/names.js';
import type { SystemContext } from '../context.js';

export const NO_SUBJECT: Subject = { kind: 'none' };

export function storedEnvironment({ catalog, builtins }: SystemContext): Environment {
  return { catalog, builtins, searchPath: EMPTY_SEARCH_PATH, context: defaultValueContext };
}

function bindStoredNode(node: Expr, subject: Subject, context: SystemContext): BoundExpression {
  return bindOver(node, subject, 'stored expressions', storedEnvironment(context));
}

export function bindStoredText(sql: string, subject: Subject, context: SystemContext): BoundExpression {
  return bindStoredNode(parseExpression(sql), subject, context);
}

/** `pretty` leaves out the parentheses that precedence makes needless. */
export function showBound(bound: BoundExpression, context: SystemContext, pretty = false): string {
  return printBound(bound, { catalog: context.catalog, searchPath: context.searchPath, context, pretty });
}

export function showStored(sql: string, subject: Subject, context: SystemContext, pretty = false): string {
  return showBound(bindStoredText(sql, subject, context), context, pretty);
}

export function showType(
  oid: number,
  { catalog, searchPath }: Pick<SystemContext, 'catalog' | 'searchPath'>,
): string {
  // Here, unlike in a cast, `character` does not imply a length.
  return formatType(catalog.type(oid), NO_MODIFIER, catalog, searchPath)
    .replace(/^bpchar(?=$|\[)/, 'character')
    .replace(/^"bit"/, 'bit');
}

export function showColumns(relation: Table | View, numbers: readonly number[]): string {
  return numbers.map((number) => quoteIdentifier(columnNumbered(relation, number).name)).join(', ');
}

/** The table of an index or a trigger is always qualified, unless `pretty`. */
export function showTarget(
  relation: Table | View,
  { catalog, searchPath }: SystemContext,
  pretty: boolean,
): string {
  if (pretty) return relationName(relation, catalog, searchPath);
  const isOwnTemporary = catalog.schemaOf(relation).name === searchPath.temporary;
  return isOwnTemporary ? `pg_temp.${quoteIdentifier(relation.name)}` : qualifiedName(relation, catalog);
}

/** Joins the clauses that are present. */
export function clauses(...parts: readonly (string | false | null | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}

/** Prints a `pg_node_tree`, which is one stored expression or a list of them, over a relation or none. */
export function showNodeTree(
  tree: string,
  relationOid: number,
  context: SystemContext,
  pretty: boolean,
): string | null {
  const table = context.catalog.object(relationOid);
  const isOverRelation = table?.kind === 'table' || table?.kind === 'view';
  if (relationOid !== 0 && !isOverRelation) return null;
  const list = parseExpression(`ROW(${tree})`);
  assert(list.kind === 'row', 'a list of expressions');
  // A domain's check reads VALUE, whose type the arguments do not tell.
  if (!isOverRelation && /\bVALUE\b/.test(tree)) return tree;
  const subject: Subject = isOverRelation ? { kind: 'table', table } : NO_SUBJECT;
  return list.fields
    .map((node) => showBound(bindStoredNode(node, subject, context), context, pretty))
    .join(', ');
}
