import type { CheckConstraint, ForeignKey, KeyConstraint, ReferentialAction } from '@minisql/catalog';
import type { Subject } from '../../ddl/stored/binding.js';
import type { SystemContext } from '../context.js';
import type { ConstraintEntry, DomainCheck } from '../entries/constraints.js';
import { clauses, showColumns, showStored, showTarget } from './expressions.js';

export const ACTIONS: Readonly<Record<ReferentialAction, Readonly<{ letter: string; words: string }>>> = {
  noAction: { letter: 'a', words: 'NO ACTION' },
  restrict: { letter: 'r', words: 'RESTRICT' },
  cascade: { letter: 'c', words: 'CASCADE' },
  setNull: { letter: 'n', words: 'SET NULL' },
  setDefault: { letter: 'd', words: 'SET DEFAULT' },
};

export function checkClause(
  check: CheckConstraint | DomainCheck,
  context: SystemContext,
  pretty = false,
): string {
  const subject: Subject =
    check.type === 'check'
      ? { kind: 'table', table: context.catalog.get('table', check.table) }
      : { kind: 'domain', domain: check.domain };
  return `(${showStored(check.condition.sql, subject, context, pretty)})`;
}

function keyClause(key: KeyConstraint, { catalog }: SystemContext): string {
  const table = catalog.get('table', key.table);
  const { nullsDistinct, include } = catalog.get('index', key.index);
  return clauses(
    key.type === 'primaryKey' ? 'PRIMARY KEY' : 'UNIQUE',
    !nullsDistinct && 'NULLS NOT DISTINCT',
    `(${showColumns(table, key.columns)})`,
    include.length > 0 && `INCLUDE (${showColumns(table, include)})`,
  );
}

function foreignKeyClause(key: ForeignKey, context: SystemContext): string {
  const table = context.catalog.get('table', key.table);
  const referenced = context.catalog.get('table', key.referencedTable);
  return clauses(
    `FOREIGN KEY (${showColumns(table, key.columns)})`,
    `REFERENCES ${showTarget(referenced, context, true)}(${showColumns(referenced, key.referencedColumns)})`,
    key.match === 'full' && 'MATCH FULL',
    key.onUpdate !== 'noAction' && `ON UPDATE ${ACTIONS[key.onUpdate].words}`,
    key.onDelete !== 'noAction' && `ON DELETE ${ACTIONS[key.onDelete].words}`,
    key.onDeleteColumns && `(${showColumns(table, key.onDeleteColumns)})`,
  );
}

function mainClause(constraint: ConstraintEntry, context: SystemContext, pretty: boolean): string {
  switch (constraint.type) {
    case 'check':
    case 'domainCheck':
      return `CHECK ${checkClause(constraint, context, pretty)}`;
    case 'foreignKey':
      return foreignKeyClause(constraint, context);
    default:
      return keyClause(constraint, context);
  }
}

export function constraintDefinition(
  constraint: ConstraintEntry,
  context: SystemContext,
  pretty: boolean,
): string {
  return clauses(
    mainClause(constraint, context, pretty),
    constraint.type === 'check' && constraint.noInherit && 'NO INHERIT',
    constraint.deferrable && 'DEFERRABLE',
    constraint.initiallyDeferred && 'INITIALLY DEFERRED',
    !constraint.validated && 'NOT VALID',
  );
}
