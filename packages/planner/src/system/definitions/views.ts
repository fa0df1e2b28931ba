import type { StoredSql, View } from '@minisql/catalog';
import { formatQuery, parseQuery, transform, walk } from '@minisql/parser';
import { statementScope } from '../../bind/binder.js';
import { writableColumnsOf } from '../../bind/write/updatable-views.js';
import type { SystemContext } from '../context.js';
import { classNamed } from '../entries/classes.js';
import { storedEnvironment } from './expressions.js';

/** The query, with a relation's schema left out where the search path finds it and no WITH query hides it. */
export function viewDefinition({ sql }: StoredSql, context: SystemContext): string {
  const query = parseQuery(sql);
  const hidden = new Set<string>();
  walk(query, (node) => {
    if (node.kind === 'commonTable') hidden.add(node.name);
  });
  const shortened = transform(query, (node) => {
    if (node.kind !== 'table' || hidden.has(node.name.name)) return node;
    const bare = { ...node.name, schema: null };
    const [meant, found] = [node.name, bare].map(
      (name) => classNamed(name, context.searchPath, context)?.oid,
    );
    return meant === found ? { ...node, name: bare } : node;
  });
  return ` ${formatQuery(shortened)};`;
}

/** A context lasts for one scan, which may ask about each column of a view in turn. */
const lastAnswers = new WeakMap<SystemContext, Readonly<{ view: View; writable: boolean[] }>>();

/** For each column, whether a write through the view can reach it. */
export function writableColumns(view: View, context: SystemContext): boolean[] {
  const last = lastAnswers.get(context);
  if (last?.view === view) return last.writable;
  const writable = writableColumnsOf(view, statementScope(storedEnvironment(context)));
  lastAnswers.set(context, { view, writable });
  return writable;
}
