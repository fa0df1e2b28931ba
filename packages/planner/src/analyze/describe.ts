/** What one statement reads, writes, takes and gives. */
import type { Catalog, Table, View } from '@minisql/catalog';
import type * as ast from '@minisql/parser';
import { quoteIdentifier, summarize, walk } from '@minisql/parser';
import { NO_MODIFIER, type SqlType } from '@minisql/types';
import type { BindObserver, Environment, ResolvedColumn } from '../environment.js';
import type { PlannableStatement } from '../planning/plan-statement.js';
import { formatType } from '../print/index.js';
import type { StatementAnalysis } from './analysis.js';
import { bindStatement } from './bind-statement.js';
import type { Sandbox } from './sandbox.js';
import type { ColumnFacts, Resolutions } from './warnings/finding.js';

const dotted = (...names: string[]): string => names.map((name) => quoteIdentifier(name)).join('.');

function factsOf({ qualifier, name, origin }: ResolvedColumn): ColumnFacts {
  return {
    qualifier,
    name,
    isNullable: origin !== null && !origin.relation.columns[origin.position].notNull,
  };
}

/** Notes what the binder resolves. */
class Notes implements BindObserver {
  readonly relations = new Map<ast.TableRef, string>();
  readonly stored = new Map<ast.TableRef, Table | View>();
  readonly columns = new Set<string>();
  readonly resolutions = new Map<ast.Node, readonly ColumnFacts[]>();

  constructor(private readonly catalog: Catalog) {}

  relation: BindObserver['relation'] = (node, relation) => {
    const schema =
      typeof relation.schema === 'string'
        ? relation.schema
        : this.catalog.get('schema', relation.schema).name;
    this.relations.set(node, dotted(schema, relation.name));
    if (relation.kind === 'table' || relation.kind === 'view') this.stored.set(node, relation);
  };

  column(node: ast.ColumnRef, column: ResolvedColumn): void {
    this.star(node, [column]);
  }

  star(node: ast.Node, columns: readonly ResolvedColumn[]): void {
    this.resolutions.set(node, columns.map(factsOf));
    for (const { origin } of columns) {
      if (origin) this.addColumn(origin.relation, origin.relation.columns[origin.position].name);
    }
  }

  using(node: ast.Join, pairs: readonly (readonly ResolvedColumn[])[]): void {
    this.star(node, pairs.flat());
  }

  addColumn(relation: Table | View, name: string): void {
    this.columns.add(dotted(this.catalog.schemaOf(relation).name, relation.name, name));
  }
}

/** Adds the columns that each write assigns, and gives the tables written. */
function noteWrites(parts: readonly PlannableStatement[], notes: Notes): Set<ast.TableRef> {
  const targets = new Set<ast.TableRef>();
  walk(parts, (write) => {
    if (
      write.kind !== 'insert' &&
      write.kind !== 'update' &&
      write.kind !== 'delete' &&
      write.kind !== 'merge'
    )
      return;
    const table = notes.stored.get(write.table) as Table | View;
    targets.add(write.table);
    walk({ ...write, with: null }, (part) => {
      const fillsAll = (part.kind === 'insert' || part.kind === 'mergeInsert') && part.columns.length === 0;
      if (fillsAll) for (const { name } of table.columns) notes.addColumn(table, name);
      if (part.kind === 'columnTarget') notes.addColumn(table, part.name);
    });
  });
  return targets;
}

export type Described = Readonly<{
  analysis: StatementAnalysis;
  resolutions: Resolutions;
}>;

/** Throws what the binder would. */
export function describe(statement: ast.Statement, environment: Environment, sandbox: Sandbox): Described {
  const { catalog, searchPath } = environment;
  const notes = new Notes(catalog);
  const bound = bindStatement(statement, { ...environment, observer: notes, parameterTypes: [] }, sandbox);
  const isLoad = statement.kind === 'copy' && statement.direction === 'from';
  const written = isLoad ? new Set(notes.relations.keys()) : noteWrites(bound.parts, notes);
  const tables = (isWritten: boolean): string[] => [
    ...new Set(
      [...notes.relations].filter(([node]) => written.has(node) === isWritten).map(([, name]) => name),
    ),
  ];
  const typeName = (type: SqlType, modifier: number = NO_MODIFIER): string =>
    formatType(type, modifier, catalog, searchPath);
  const outputs = bound.outputs ?? [];
  const analysis: StatementAnalysis = {
    kind: statement.kind,
    span: statement.span,
    reads: tables(false),
    writes: tables(true),
    columns: [...notes.columns],
    conditions: summarize(statement).conditions,
    result: outputs.map(({ name, column }) => ({ name, type: typeName(column.type, column.modifier) })),
    parameters: bound.parameterTypes.map((type) => typeName(type)),
  };
  return { analysis, resolutions: notes.resolutions };
}

/** The tables and views that DDL created, changed or dropped, with those whose indexes or constraints it did. */
export function tablesChanged(before: Catalog, after: Catalog): string[] {
  const names = after.changesSince(before).flatMap((change) => {
    const catalog = change.after ? after : before;
    const object = change.after ?? change.before;
    const owner = object && 'table' in object ? catalog.object(object.table) : object;
    return owner?.kind === 'table' || owner?.kind === 'view'
      ? dotted(catalog.schemaOf(owner).name, owner.name)
      : [];
  });
  return [...new Set(names)];
}
