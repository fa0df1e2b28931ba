import { type Catalog, type Constraint, columnNumbered, type ForeignKey, type Table } from '@minisql/catalog';
import { INT4, NAME, VARCHAR } from '@minisql/types';
import type { SystemTable } from '../../environment.js';
import type { SystemContext } from '../context.js';
import type { Columns } from '../define-table.js';
import { ACTIONS, checkClause } from '../definitions/constraints.js';
import { checksOf, constraints, type DomainCheck } from '../entries/constraints.js';
import { fullName, type Named, standardView, yesOrNo } from './standard-columns.js';

/** The standard lists NOT NULL as a check, under a name made of OIDs. */
type NotNull = Named &
  Readonly<{ type: 'notNull'; table: number; column: string; deferrable: false; initiallyDeferred: false }>;

/** A column that a constraint concerns, and its place among them from 0. */
type Usage = Readonly<{ constraint: Constraint; table: Table; column: number; position: number }>;

const TYPE_WORDS: Readonly<Record<(Constraint | NotNull)['type'], string>> = {
  check: 'CHECK',
  notNull: 'CHECK',
  primaryKey: 'PRIMARY KEY',
  unique: 'UNIQUE',
  foreignKey: 'FOREIGN KEY',
};

function notNullsIn(catalog: Catalog): NotNull[] {
  return catalog.all('table').flatMap(({ oid, schema, columns }) =>
    columns
      .filter(({ notNull }) => notNull)
      .map(
        ({ name, number }): NotNull => ({
          type: 'notNull',
          name: `${schema}_${oid}_${number}_not_null`,
          schema,
          table: oid,
          column: name,
          deferrable: false,
          initiallyDeferred: false,
        }),
      ),
  );
}

const constraintName = (): Columns<Named> => fullName('constraint', (constraint: Named) => constraint);

function deferralColumns(): Columns<Readonly<{ deferrable: boolean; initiallyDeferred: boolean }>> {
  return {
    is_deferrable: yesOrNo(({ deferrable }) => deferrable),
    initially_deferred: yesOrNo(({ initiallyDeferred }) => initiallyDeferred),
  };
}

function nullsDistinctOf(constraint: Constraint | NotNull, { catalog }: SystemContext): boolean | null {
  return constraint.type === 'unique' ? catalog.get('index', constraint.index).nullsDistinct : null;
}

function tableConstraints(): SystemTable {
  return standardView({
    oid: 13120,
    name: 'table_constraints',
    items: ({ catalog }: SystemContext) => [...catalog.all('constraint'), ...notNullsIn(catalog)],
    columns: {
      ...constraintName(),
      ...fullName('table', ({ table }: Constraint | NotNull, catalog) => catalog.get('table', table)),
      constraint_type: [VARCHAR, ({ type }) => TYPE_WORDS[type]],
      ...deferralColumns(),
      enforced: [VARCHAR, 'YES'],
      nulls_distinct: yesOrNo(nullsDistinctOf),
    },
  });
}

function checkConstraints(): SystemTable {
  return standardView({
    oid: 13121,
    name: 'check_constraints',
    items: (context: SystemContext) => [
      ...constraints.all(context).filter((each) => 'condition' in each),
      ...notNullsIn(context.catalog),
    ],
    columns: {
      ...constraintName(),
      check_clause: [
        VARCHAR,
        (check, context) =>
          check.type === 'notNull' ? `${check.column} IS NOT NULL` : checkClause(check, context),
      ],
    },
  });
}

function domainConstraints(): SystemTable {
  return standardView({
    oid: 13122,
    name: 'domain_constraints',
    items: ({ catalog }: SystemContext) => catalog.all('domain').flatMap(checksOf),
    columns: {
      ...constraintName(),
      ...fullName('domain', ({ domain }: DomainCheck) => domain),
      ...deferralColumns(),
    },
  });
}

/** A foreign key may also rest on a unique index that is no constraint. */
function referencedKeyOf({ referencedIndex }: ForeignKey, catalog: Catalog): Constraint | undefined {
  const { constraint } = catalog.get('index', referencedIndex);
  return constraint === null ? undefined : catalog.get('constraint', constraint);
}

function referentialConstraints(): SystemTable {
  return standardView({
    oid: 13123,
    name: 'referential_constraints',
    items: ({ catalog }: SystemContext) =>
      catalog.all('constraint').filter((each) => each.type === 'foreignKey'),
    columns: {
      ...constraintName(),
      ...fullName('unique_constraint', referencedKeyOf),
      match_option: [VARCHAR, ({ match }) => (match === 'full' ? 'FULL' : 'NONE')],
      update_rule: [VARCHAR, ({ onUpdate }) => ACTIONS[onUpdate].words],
      delete_rule: [VARCHAR, ({ onDelete }) => ACTIONS[onDelete].words],
    },
  });
}

function usagesOf(constraint: Constraint, side: 'own' | 'referenced', catalog: Catalog): Usage[] {
  const isAcross = side === 'referenced' && constraint.type === 'foreignKey';
  const table = catalog.get('table', isAcross ? constraint.referencedTable : constraint.table);
  return (isAcross ? constraint.referencedColumns : constraint.columns).map((column, position) => ({
    constraint,
    table,
    column,
    position,
  }));
}

function positionInReferencedKey({ constraint, position }: Usage, { catalog }: SystemContext): number | null {
  if (constraint.type !== 'foreignKey') return null;
  const { keys } = catalog.get('index', constraint.referencedIndex);
  return keys.findIndex(({ column }) => column === constraint.referencedColumns[position]) + 1;
}

function usageViews(): SystemTable[] {
  const constraint = fullName('constraint', (usage: Usage) => usage.constraint);
  const table = fullName('table', (usage: Usage) => usage.table);
  const column: Columns<Usage> = {
    column_name: [NAME, (usage) => columnNumbered(usage.table, usage.column).name],
  };
  const keysIn = (catalog: Catalog): Constraint[] =>
    catalog.all('constraint').filter(({ type }) => type !== 'check');
  return [
    standardView({
      oid: 13124,
      name: 'key_column_usage',
      items: ({ catalog }: SystemContext) => keysIn(catalog).flatMap((key) => usagesOf(key, 'own', catalog)),
      columns: {
        ...constraint,
        ...table,
        ...column,
        ordinal_position: [INT4, ({ position }) => position + 1],
        position_in_unique_constraint: [INT4, positionInReferencedKey],
      },
    }),
    standardView({
      oid: 13125,
      name: 'constraint_column_usage',
      items: ({ catalog }: SystemContext) =>
        catalog.all('constraint').flatMap((each) => usagesOf(each, 'referenced', catalog)),
      columns: { ...table, ...column, ...constraint },
    }),
    standardView({
      oid: 13126,
      name: 'constraint_table_usage',
      items: ({ catalog }: SystemContext) =>
        keysIn(catalog).map((key) => usagesOf(key, 'referenced', catalog)[0]),
      columns: { ...table, ...constraint },
    }),
  ];
}

export function constraintViews(): SystemTable[] {
  return [
    tableConstraints(),
    checkConstraints(),
    domainConstraints(),
    referentialConstraints(),
    ...usageViews(),
  ];
}
