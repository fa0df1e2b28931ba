import type { CatalogRelation, Table } from '@minisql/catalog';
import type { AlterTable, AlterTableAction, TableLockMode } from '@minisql/parser';
import { dropTargets } from '../drop/cascade.js';
import { isPlainTable, lookUpAltered } from '../lookup.js';
import type { SchemaChange } from '../schema-change.js';
import { setTriggerState } from '../triggers.js';
import {
  addColumn,
  addIdentity,
  alterIdentity,
  dropColumn,
  dropExpression,
  dropIdentity,
  setDefault,
  setNotNull,
} from './alter-column.js';
import { setColumnTypes } from './alter-column-type.js';
import { constraintsOfColumn } from './columns.js';
import {
  addConstraint,
  alterDeferral,
  constraintRank,
  lookUpConstraint,
  validateConstraint,
} from './constraints.js';
import { withoutRepeatedKeys } from './create-table.js';
import { applyPhysicalSetting, setOptions, unsuitableAction } from './physical-settings.js';

/** The actions of one statement run in these phases, as in PostgreSQL, whatever order they were written in. */
const PHASES = ['drop', 'type', 'column', 'attribute', 'key', 'constraint', 'other'] as const;

function phaseOf(action: AlterTableAction): (typeof PHASES)[number] {
  switch (action.kind) {
    case 'dropColumn':
    case 'dropConstraint':
    case 'dropExpression':
    case 'dropIdentity':
      return 'drop';
    case 'setColumnType':
      return 'type';
    case 'addColumn':
      return 'column';
    case 'setColumnNotNull':
      return action.notNull ? 'attribute' : 'drop';
    case 'setColumnDefault':
      return action.expression ? 'constraint' : 'drop';
    case 'addConstraint':
      return action.constraint.kind === 'key' ? 'key' : 'constraint';
    case 'addIdentity':
      return 'constraint';
    default:
      return 'other';
  }
}

function lockFor(actions: readonly AlterTableAction[]): TableLockMode {
  const sparesWriters = ({ kind }: AlterTableAction): boolean =>
    kind === 'validateConstraint' || kind === 'setOptions';
  const sparesReaders = (action: AlterTableAction): boolean =>
    action.kind === 'setTriggerState' ||
    (action.kind === 'addConstraint' && action.constraint.kind === 'foreignKey');
  if (actions.every(sparesWriters)) return 'share update exclusive';
  return actions.every((action) => sparesWriters(action) || sparesReaders(action))
    ? 'share row exclusive'
    : 'access exclusive';
}

/** Gives the further actions that this one brings with it. */
function alterPlainTable(change: SchemaChange, table: Table, action: AlterTableAction): AlterTableAction[] {
  switch (action.kind) {
    case 'addColumn':
      if (!addColumn(change, table, action)) break;
      return withoutRepeatedKeys(
        constraintsOfColumn(action.column).sort(
          (left, right) => constraintRank(left) - constraintRank(right),
        ),
      ).map((constraint) => ({
        kind: 'addConstraint',
        span: constraint.span,
        constraint,
      }));
    case 'dropColumn':
      dropColumn(change, table, action);
      break;
    case 'setColumnDefault':
      setDefault(change, table, action);
      break;
    case 'setColumnNotNull':
      setNotNull(change, table, action);
      break;
    case 'dropExpression':
      dropExpression(change, table, action);
      break;
    case 'addIdentity':
      addIdentity(change, table, action);
      break;
    case 'alterIdentity':
      alterIdentity(change, table, action);
      break;
    case 'dropIdentity':
      dropIdentity(change, table, action);
      break;
    case 'addConstraint':
      addConstraint(change, table, action.constraint);
      break;
    case 'dropConstraint': {
      const constraint = lookUpConstraint(change, table, action.name, action.ifExists);
      if (constraint) dropTargets(change, [{ object: constraint }], action.cascade);
      break;
    }
    case 'validateConstraint':
      validateConstraint(change, table, action.name);
      break;
    case 'alterConstraint':
      alterDeferral(change, table, action);
      break;
    case 'setTriggerState':
      setTriggerState(change, table, action);
      break;
    default:
      alterAnyRelation(change, table, action);
  }
  return [];
}

function alterAnyRelation(change: SchemaChange, relation: CatalogRelation, action: AlterTableAction): void {
  if (action.kind === 'physicalSetting') applyPhysicalSetting(change, relation, action);
  else if (action.kind === 'setOptions') setOptions(change, relation, action);
  else if (action.kind === 'setColumnDefault' && relation.kind === 'view')
    setDefault(change, relation, action);
  else throw unsuitableAction(relation);
}

export function alterTable(change: SchemaChange, statement: AlterTable): void {
  const { name, objectType, ifExists } = statement;
  const relation = lookUpAltered(change, name, objectType, { lock: lockFor(statement.actions), ifExists });
  if (!relation) return;
  if (!isPlainTable(relation)) {
    for (const action of statement.actions) alterAnyRelation(change, change.current(relation), action);
    return;
  }
  change.requireUnused(relation, 'ALTER TABLE');
  const actions = [...statement.actions];
  for (const phase of PHASES) {
    const due = actions.filter((action) => phaseOf(action) === phase);
    if (phase === 'type')
      setColumnTypes(
        change,
        relation,
        due.filter((action) => action.kind === 'setColumnType'),
      );
    else actions.push(...due.flatMap((action) => alterPlainTable(change, change.current(relation), action)));
  }
}
