/** A name in FROM: a WITH query, a table, a view, or a system relation. */
import type { CatalogRelation, Table, View } from '@minisql/catalog';
import { SqlState } from '@minisql/errors';
import type * as ast from '@minisql/parser';
import { parseQuery } from '@minisql/parser';
import type { SystemTable } from '../../environment.js';
import { reference } from '../../plan/build.js';
import type { Column } from '../../plan/expression.js';
import type { Plan } from '../../plan/plan.js';
import { sequenceTable } from '../../system/sequence-table.js';
import { didYouMean, errorAt, refusal, spelled } from '../errors.js';
import { type BoundQuery, type RangeItem, type Scope, scopesFrom } from '../scope.js';
import { newSource, relationItem } from '../table-expressions.js';

/** The rows of a FROM item, and the names by which they are known. */
export type BoundFrom = Readonly<{ plan: Plan; items: readonly RangeItem[] }>;

export function findRelation({ name }: ast.TableRef, { binder }: Scope): CatalogRelation | SystemTable {
  const { catalog, searchPath, builtins } = binder.environment;
  if (name.database !== null)
    throw refusal(
      `cross-database references are not implemented: "${name.database}.${spelled(name)}"`,
      name.span,
    );
  const own = catalog.findRelation(name, searchPath);
  for (const schema of catalog.schemasFor(name.schema, searchPath)) {
    const relation = schema.oid === own?.schema ? own : builtins.relation(schema.name, name.name);
    if (relation) return relation;
  }
  const hint = didYouMean(
    name.name,
    [...catalog.all('table'), ...catalog.all('view')].map((each) => each.name),
  );
  throw errorAt(SqlState.undefinedTable, `relation "${spelled(name)}" does not exist`, name.span, hint);
}

export function queryItem(name: string | null, outputs: BoundQuery['outputs']): RangeItem {
  return {
    name,
    columns: outputs.map((output) => ({
      qualifier: name,
      name: output.name,
      value: reference(output.column),
      origin: null,
    })),
  };
}

export function withAlias(item: RangeItem, alias: ast.Alias | null): RangeItem {
  if (!alias) return item;
  if (alias.columns.length > item.columns.length) {
    const counts = `${item.columns.length} columns available but ${alias.columns.length} columns specified`;
    throw errorAt(SqlState.invalidColumnReference, `table "${alias.name}" has ${counts}`, alias.span);
  }
  const columns = item.columns.map((column, index) => ({
    ...column,
    qualifier: alias.name,
    name: alias.columns[index] ?? column.name,
  }));
  return { ...item, name: alias.name, schema: undefined, columns };
}

export function expandView(view: View, scope: Scope): BoundQuery {
  if (scope.binder.views.includes(view.oid)) {
    throw errorAt(
      SqlState.invalidObjectDefinition,
      `infinite recursion detected in rules for relation "${view.name}"`,
      undefined,
    );
  }
  const inner = scope.binder.storedScope(view.oid);
  return inner.binder.query(parseQuery(view.query.sql), inner);
}

function scanSystemTable(table: SystemTable): BoundQuery {
  const columns = table.columns.map((column) => ({ ...column, qualifier: table.name }));
  return {
    plan: { kind: 'systemScan', table, columns },
    outputs: columns.map((column) => ({ name: column.name, column })),
  };
}

/** The rows of a table or a view, under the name that the statement gives it. */
export function bindStoredRelation(
  relation: Table | View,
  node: ast.TableRef,
  scope: Scope,
): { plan: Plan; item: RangeItem } {
  const { environment } = scope.binder;
  const named = (columns: readonly Column[]): RangeItem => {
    const item = relationItem(relation, relation.name, columns.map(reference), node);
    return withAlias({ ...item, schema: environment.catalog.schemaOf(relation).name }, node.alias);
  };
  if (relation.kind === 'view') {
    const { plan, outputs } = expandView(relation, scope);
    return { plan, item: { ...named(outputs.map(({ column }) => column)), readsTables: true } };
  }
  const source = newSource(relation, node.alias?.name ?? relation.name, environment);
  scope.binder.tables.push({ table: relation, mode: 'read' });
  return {
    plan: { kind: 'scan', source },
    item: { ...named(source.columns), source, tableOid: relation.oid },
  };
}

function findCommonTable(node: ast.TableRef, scope: Scope): BoundQuery | undefined {
  for (const { commonTables } of node.name.schema === null ? scopesFrom(scope) : []) {
    const found = commonTables?.(node);
    if (found) return found;
  }
  return undefined;
}

export function bindTableRef(node: ast.TableRef, scope: Scope): BoundFrom {
  const named = ({ plan, outputs }: BoundQuery, schema?: string, tableOid?: number): BoundFrom => ({
    plan,
    items: [withAlias({ ...queryItem(node.name.name, outputs), schema, tableOid }, node.alias)],
  });
  const common = findCommonTable(node, scope);
  if (common) return named(common);
  const transition = scope.binder.environment.variables?.tables?.find(({ name }) => name === node.name.name);
  if (transition && node.name.schema === null) return named(scanSystemTable(transition));
  const relation = findRelation(node, scope);
  scope.binder.environment.observer?.relation?.(node, relation);
  switch (relation.kind) {
    case 'systemTable':
      return named(scanSystemTable(relation), relation.schema, relation.isView ? undefined : relation.oid);
    case 'index':
      throw errorAt(SqlState.wrongObjectType, `"${relation.name}" is an index`, node.span);
    case 'sequence':
      return named(
        scanSystemTable(sequenceTable(relation)),
        scope.binder.environment.catalog.schemaOf(relation).name,
      );
    default: {
      const { plan, item } = bindStoredRelation(relation, node, scope);
      return { plan, items: [item] };
    }
  }
}
