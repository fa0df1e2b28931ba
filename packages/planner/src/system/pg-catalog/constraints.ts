/** Constraints and triggers, and what ties objects to each other. */
import type { ForeignKey, Trigger, TriggerEvent } from '@minisql/catalog';
import {
  arrayOf,
  BOOLEAN,
  BYTEA,
  CHAR,
  encodeUtf8,
  INT2,
  INT2VECTOR,
  INT4,
  NAME,
  OID,
  PG_NODE_TREE,
  TEXT,
} from '@minisql/types';
import type { SystemTable } from '../../environment.js';
import type { SystemContext } from '../context.js';
import { alike, defineTable, OWN_NAME, OWN_OID, SCHEMA_OID } from '../define-table.js';
import { ACTIONS } from '../definitions/constraints.js';
import { CLASS_OIDS } from '../entries/classes.js';
import { commentsOf } from '../entries/comments.js';
import { type ConstraintEntry, constraints } from '../entries/constraints.js';
import { allLinks } from '../entries/dependencies.js';

const CONSTRAINT_LETTERS: Readonly<Record<ConstraintEntry['type'], string>> = {
  check: 'c',
  domainCheck: 'c',
  primaryKey: 'p',
  unique: 'u',
  foreignKey: 'f',
};

/** Reads a foreign key, and gives `otherwise` for the other constraints. */
function ofForeignKey<Result>(
  read: (key: ForeignKey) => Result,
  otherwise: Result,
): (entry: ConstraintEntry) => Result {
  return (entry) => (entry.type === 'foreignKey' ? read(entry) : otherwise);
}

function indexOf(entry: ConstraintEntry): number {
  if (entry.type === 'foreignKey') return entry.referencedIndex;
  return 'index' in entry ? entry.index : 0;
}

function pgConstraint(): SystemTable {
  return defineTable({
    oid: CLASS_OIDS.pg_constraint,
    name: 'pg_constraint',
    items: constraints.all,
    columns: {
      oid: OWN_OID,
      conname: OWN_NAME,
      connamespace: SCHEMA_OID,
      contype: [CHAR, ({ type }) => CONSTRAINT_LETTERS[type]],
      condeferrable: [BOOLEAN, ({ deferrable }) => deferrable],
      condeferred: [BOOLEAN, ({ initiallyDeferred }) => initiallyDeferred],
      convalidated: [BOOLEAN, ({ validated }) => validated],
      conrelid: [OID, (entry) => ('table' in entry ? entry.table : 0)],
      contypid: [OID, (entry) => ('domain' in entry ? entry.domain.oid : 0)],
      conindid: [OID, indexOf],
      conparentid: [OID, 0],
      confrelid: [OID, ofForeignKey((key) => key.referencedTable, 0)],
      confupdtype: [CHAR, ofForeignKey((key) => ACTIONS[key.onUpdate].letter, ' ')],
      confdeltype: [CHAR, ofForeignKey((key) => ACTIONS[key.onDelete].letter, ' ')],
      confmatchtype: [CHAR, ofForeignKey((key) => key.match[0], ' ')],
      conislocal: [BOOLEAN, true],
      coninhcount: [INT4, 0],
      connoinherit: [
        BOOLEAN,
        (entry) => (entry.type === 'check' ? entry.noInherit === true : entry.type !== 'domainCheck'),
      ],
      conkey: [
        arrayOf(INT2),
        (entry) => ('columns' in entry && entry.columns.length > 0 ? entry.columns : null),
      ],
      confkey: [arrayOf(INT2), ofForeignKey((key) => key.referencedColumns, null)],
      ...alike('conpfeqop conppeqop conffeqop', arrayOf(OID)),
      confdelsetcols: [arrayOf(INT2), ofForeignKey((key) => key.onDeleteColumns, null)],
      conexclop: [arrayOf(OID)],
      conbin: [PG_NODE_TREE, (entry) => ('condition' in entry ? entry.condition.sql : null)],
    },
  });
}

const TRIGGER_BITS: Readonly<Record<TriggerEvent | Trigger['timing'], number>> = {
  after: 0,
  before: 2,
  insert: 4,
  delete: 8,
  update: 16,
  truncate: 32,
  insteadOf: 64,
};

function triggerBits({ forEachRow, timing, events }: Trigger): number {
  return [timing, ...events].reduce((bits, word) => bits | TRIGGER_BITS[word], Number(forEachRow));
}

function pgTrigger(): SystemTable {
  return defineTable({
    oid: CLASS_OIDS.pg_trigger,
    name: 'pg_trigger',
    items: ({ catalog }: SystemContext) => catalog.all('trigger'),
    columns: {
      oid: OWN_OID,
      tgrelid: [OID, ({ table }) => table],
      tgparentid: [OID, 0],
      tgname: OWN_NAME,
      tgfoid: [OID, ({ routine }) => routine],
      tgtype: [INT2, triggerBits],
      tgenabled: [CHAR, ({ enabled }) => enabled[0].toUpperCase()],
      tgisinternal: [BOOLEAN, false],
      ...alike('tgconstrrelid tgconstrindid tgconstraint', OID, 0),
      tgdeferrable: [BOOLEAN, ({ deferrable }) => deferrable],
      tginitdeferred: [BOOLEAN, ({ initiallyDeferred }) => initiallyDeferred],
      tgnargs: [INT2, (trigger) => trigger.arguments.length],
      tgattr: [INT2VECTOR, ({ columns }) => columns],
      tgargs: [BYTEA, (trigger) => encodeUtf8(trigger.arguments.map((text) => `${text}\0`).join(''))],
      tgqual: [PG_NODE_TREE, ({ when }) => when?.sql],
      tgoldtable: [NAME, ({ oldTable }) => oldTable],
      tgnewtable: [NAME, ({ newTable }) => newTable],
    },
  });
}

function pgDepend(): SystemTable {
  return defineTable({
    oid: 2608,
    name: 'pg_depend',
    items: allLinks,
    columns: {
      classid: [OID, ({ from }) => from.classOid],
      objid: [OID, ({ from }) => from.oid],
      objsubid: [INT4, ({ from }) => from.column],
      refclassid: [OID, ({ to }) => to.classOid],
      refobjid: [OID, ({ to }) => to.oid],
      refobjsubid: [INT4, ({ to }) => to.column],
      deptype: [CHAR, ({ letter }) => letter],
    },
  });
}

function pgDescription(): SystemTable {
  return defineTable({
    oid: 2609,
    name: 'pg_description',
    items: ({ catalog }: SystemContext) => catalog.objects.flatMap(commentsOf),
    columns: {
      objoid: OWN_OID,
      classoid: [OID, ({ classOid }) => classOid],
      objsubid: [INT4, ({ column }) => column],
      description: [TEXT, ({ text }) => text],
    },
  });
}

export function constraintTables(): SystemTable[] {
  return [pgConstraint(), pgTrigger(), pgDepend(), pgDescription()];
}
