/**
 * Commits merge their catalog changes object by object, so two open transactions must never change the
 * same object, take the same name, or have one drop what the other builds on. These locks see to that.
 */
import { type CatalogObject, neededBy } from '@minisql/catalog';
import { notSupported } from '@minisql/errors';
import type { SchemaChange } from './schema-change.js';

function nameKey(object: CatalogObject): string {
  switch (object.kind) {
    case 'schema':
    case 'extension':
      return `${object.kind} ${object.name}`;
    case 'constraint':
    case 'trigger':
      return `${object.kind} ${object.table} ${object.name}`;
    default:
      return `${object.kind === 'routine' ? 'routine' : 'relation'} ${object.schema} ${object.name}`;
  }
}

/** Neither a file nor a fork holds temporary objects, so nothing that they do hold may need one. */
function refuseOutliving(
  { catalog, original }: SchemaChange,
  object: CatalogObject,
  needed: CatalogObject,
): void {
  if (object.kind === 'schema' || needed.kind === 'schema') return;
  if (original.schemaOf(needed).temporary && !catalog.schemaOf(object).temporary)
    throw notSupported(`a permanent object that depends on the temporary "${needed.name}"`);
}

function lockFoundations(change: SchemaChange, object: CatalogObject): void {
  if (object.kind !== 'schema') change.lock({ oid: object.schema }, 'access share');
  for (const oid of neededBy(object)) {
    const needed = change.original.object(oid) ?? change.original.typeOwner(oid);
    if (!needed) continue;
    change.lock(needed, 'access share');
    refuseOutliving(change, object, needed);
  }
}

export function lockChanges(change: SchemaChange): void {
  for (const { before, after } of change.changes) {
    if (before && !after && 'table' in before) change.lock({ oid: before.table }, 'access exclusive');
    if (before?.kind === 'constraint' && before.type === 'foreignKey' && !after) {
      change.lock({ oid: before.referencedTable }, 'access exclusive');
    }
    const isRenamed = after !== null && (before === null || nameKey(before) !== nameKey(after));
    const isReplaced = !after || isRenamed || change.rewrites.has(after.oid);
    if (before) change.lock(before, isReplaced ? 'access exclusive' : 'share update exclusive');
    if (isRenamed) change.context.needLock({ key: nameKey(after), mode: 'access exclusive' });
    if (after) lockFoundations(change, after);
  }
}
