import type { Catalog, Table, Trigger, TriggerEvent, View } from '@minisql/catalog';
import { quoteIdentifier, quoteLiteral } from '@minisql/parser';
import { routineName } from '../../print/names.js';
import type { SystemContext } from '../context.js';
import { clauses, showColumns, showStored, showTarget } from './expressions.js';

export const TIMINGS: Readonly<Record<Trigger['timing'], string>> = {
  before: 'BEFORE',
  after: 'AFTER',
  insteadOf: 'INSTEAD OF',
};

const EVENT_ORDER: readonly TriggerEvent[] = ['insert', 'delete', 'update', 'truncate'];

export function relationOfTrigger(trigger: Trigger, catalog: Catalog): Table | View {
  const relation = catalog.object(trigger.table);
  return relation?.kind === 'view' ? relation : catalog.get('table', trigger.table);
}

export function triggerCondition(trigger: Trigger, context: SystemContext, pretty = false): string | null {
  const table = relationOfTrigger(trigger, context.catalog);
  return trigger.when && showStored(trigger.when.sql, { kind: 'trigger', table }, context, pretty);
}

export function triggerAction(trigger: Trigger, { catalog, searchPath }: SystemContext): string {
  const name = routineName(catalog.get('routine', trigger.routine), catalog, searchPath);
  return `EXECUTE FUNCTION ${name}(${trigger.arguments.map((text) => quoteLiteral(text)).join(', ')})`;
}

export function triggerDefinition(trigger: Trigger, context: SystemContext, pretty: boolean): string {
  const { isConstraint, oldTable, newTable } = trigger;
  const relation = relationOfTrigger(trigger, context.catalog);
  const events = EVENT_ORDER.filter((event) => trigger.events.includes(event)).map((event) =>
    clauses(
      event.toUpperCase(),
      event === 'update' && trigger.columns.length > 0 && `OF ${showColumns(relation, trigger.columns)}`,
    ),
  );
  return clauses(
    isConstraint ? 'CREATE CONSTRAINT TRIGGER' : 'CREATE TRIGGER',
    `${quoteIdentifier(trigger.name)} ${TIMINGS[trigger.timing]} ${events.join(' OR ')}`,
    `ON ${showTarget(relation, context, pretty)}`,
    isConstraint && (trigger.deferrable ? 'DEFERRABLE' : 'NOT DEFERRABLE'),
    isConstraint && (trigger.initiallyDeferred ? 'INITIALLY DEFERRED' : 'INITIALLY IMMEDIATE'),
    (oldTable ?? newTable) && 'REFERENCING',
    oldTable && `OLD TABLE AS ${quoteIdentifier(oldTable)}`,
    newTable && `NEW TABLE AS ${quoteIdentifier(newTable)}`,
    trigger.forEachRow ? 'FOR EACH ROW' : 'FOR EACH STATEMENT',
    trigger.when && `WHEN (${triggerCondition(trigger, context, pretty)})`,
    triggerAction(trigger, context),
  );
}
