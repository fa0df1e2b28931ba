/** A table's stored expressions, bound and simplified once for each catalog. */
import type { Catalog, Index, Table } from '@minisql/catalog';
import { statementScope } from '../bind/binder.js';
import { bindIndex, bindIndexes, bindStored, columnsOf } from '../bind/table-expressions.js';
import { coerceToColumn } from '../bind/types/coerce.js';
import type { Environment } from '../environment.js';
import { simplifyExpr } from '../optimize/rewrite.js';
import type { Column } from '../plan/expression.js';
import type { BoundIndex, TableRules } from '../plan/table-rules.js';

const rulesByCatalog = new WeakMap<Catalog, Map<Table, TableRules>>();

/** So that an index's expressions look like a query's, which have been simplified too. */
function simplified({ index, keys, predicate }: BoundIndex, { context }: Environment): BoundIndex {
  return {
    index,
    keys: keys.map((key) => simplifyExpr(key, context)),
    predicate: predicate && simplifyExpr(predicate, context),
  };
}

function bindRules(table: Table, environment: Environment): TableRules {
  const scope = statementScope(environment);
  const columns = columnsOf(table, table.name, environment);
  const checks = environment.catalog
    .constraintsOf(table)
    .filter((constraint) => constraint.type === 'check')
    .sort((left, right) => (left.name < right.name ? -1 : 1));
  return {
    table,
    columns,
    generated: table.columns.map(
      ({ generated }, position) =>
        generated &&
        coerceToColumn(bindStored(generated.sql, table, columns, scope), columns[position], scope),
    ),
    checks: checks.map(({ name, condition }) => ({
      name,
      condition: bindStored(condition.sql, table, columns, scope),
    })),
    indexes: bindIndexes(table, columns, scope).map((index) => simplified(index, environment)),
  };
}

export function tableRulesOf(table: Table, environment: Environment): TableRules {
  const known = rulesByCatalog.get(environment.catalog) ?? new Map<Table, TableRules>();
  rulesByCatalog.set(environment.catalog, known);
  const rules = known.get(table) ?? bindRules(table, environment);
  known.set(table, rules);
  return rules;
}

/** One index, which need not be in the catalog yet, with the columns that it is bound over. */
export function planIndex(
  index: Index,
  table: Table,
  environment: Environment,
): BoundIndex & { columns: readonly Column[] } {
  const columns = columnsOf(table, table.name, environment);
  return {
    ...simplified(bindIndex(index, table, columns, statementScope(environment)), environment),
    columns,
  };
}
