/** Planning of DDL: a statement and a catalog give the next catalog and what must happen to the rows. */
import type { Table } from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import type { CreateSchema, ObjectStatement, ObjectType, Statement, TableStatement } from '@minisql/parser';
import { commentOn } from './comments.js';
import type { DdlContext, DdlPlan } from './ddl-plan.js';
import { dropTargets } from './drop/cascade.js';
import { drop } from './drop/drop.js';
import { createExtension } from './extensions.js';
import { lockChanges } from './locks.js';
import { lookUpObject } from './named-objects.js';
import { claimSchemaName } from './namespace.js';
import { invalidTable, refused } from './refusals.js';
import { rename, setSchema } from './rename.js';
import { alterRoutine, createRoutine } from './routines.js';
import { SchemaChange } from './schema-change.js';
import { alterSequence, createSequence } from './sequences.js';
import { alterTable } from './tables/alter-table.js';
import { createTable } from './tables/create-table.js';
import { createTableAs, refreshMaterializedView } from './tables/create-table-as.js';
import { createIndex } from './tables/indexes.js';
import { planRewrite } from './tables/rewrite.js';
import { truncate } from './tables/truncate.js';
import { createTrigger } from './triggers.js';
import { alterCompositeType, createCompositeType } from './types/composites.js';
import { alterDomain, createDomain } from './types/domains.js';
import { addEnumValue, createEnum, renameEnumValue } from './types/enums.js';
import { followColumnChanges } from './types/reshape.js';
import { planVerifications } from './verifications.js';
import { createView } from './views.js';

export type DdlStatement = Exclude<
  TableStatement | ObjectStatement,
  { kind: 'createRole' | 'alterRole' | 'createDatabase' }
>;

interface Command<Form> {
  plan(change: SchemaChange, statement: Form): unknown;
  tag: string | ((statement: Form) => string);
}

const MEMBER_OWNERS: Partial<Record<ObjectType, string>> = {
  column: 'table',
  constraint: 'table',
  attribute: 'type',
  'domain constraint': 'domain',
};

function alterTag({ objectType }: Readonly<{ objectType: ObjectType }>): string {
  return `ALTER ${(MEMBER_OWNERS[objectType] ?? objectType).toUpperCase()}`;
}

const COMMANDS: { readonly [Form in DdlStatement as Form['kind']]: Command<Form> } = {
  createTable: { plan: createTable, tag: 'CREATE TABLE' },
  createTableAs: {
    plan: createTableAs,
    tag: ({ materializedView }) => (materializedView ? 'CREATE MATERIALIZED VIEW' : 'CREATE TABLE AS'),
  },
  refreshMaterializedView: { plan: refreshMaterializedView, tag: 'REFRESH MATERIALIZED VIEW' },
  createView: { plan: createView, tag: 'CREATE VIEW' },
  createIndex: { plan: createIndex, tag: 'CREATE INDEX' },
  createSequence: { plan: createSequence, tag: 'CREATE SEQUENCE' },
  alterSequence: { plan: alterSequence, tag: 'ALTER SEQUENCE' },
  alterTable: { plan: alterTable, tag: alterTag },
  truncate: { plan: truncate, tag: 'TRUNCATE TABLE' },
  createSchema: { plan: createSchema, tag: 'CREATE SCHEMA' },
  createEnum: { plan: createEnum, tag: 'CREATE TYPE' },
  addEnumValue: { plan: addEnumValue, tag: 'ALTER TYPE' },
  renameEnumValue: { plan: renameEnumValue, tag: 'ALTER TYPE' },
  createCompositeType: { plan: createCompositeType, tag: 'CREATE TYPE' },
  alterCompositeType: { plan: alterCompositeType, tag: 'ALTER TYPE' },
  createDomain: { plan: createDomain, tag: 'CREATE DOMAIN' },
  alterDomain: { plan: alterDomain, tag: 'ALTER DOMAIN' },
  createFunction: {
    plan: createRoutine,
    tag: ({ procedure }) => (procedure ? 'CREATE PROCEDURE' : 'CREATE FUNCTION'),
  },
  alterFunction: { plan: alterRoutine, tag: alterTag },
  createTrigger: { plan: createTrigger, tag: 'CREATE TRIGGER' },
  createExtension: { plan: createExtension, tag: 'CREATE EXTENSION' },
  drop: { plan: drop, tag: ({ objectType }) => `DROP ${objectType.toUpperCase()}` },
  rename: { plan: rename, tag: alterTag },
  setSchema: { plan: setSchema, tag: alterTag },
  // Objects have no owners, so all there is to do is to find the object.
  setOwner: { plan: (change, statement) => lookUpObject(change, statement, 'access share'), tag: alterTag },
  commentOn: { plan: commentOn, tag: 'COMMENT' },
};

/** Roles and databases are outside the catalog. */
export function isDdl(statement: Statement): statement is DdlStatement {
  if ('objectType' in statement && (statement.objectType === 'role' || statement.objectType === 'database'))
    return false;
  return Object.hasOwn(COMMANDS, statement.kind);
}

function commandFor({ kind }: DdlStatement): Command<DdlStatement> {
  return COMMANDS[kind] as Command<DdlStatement>;
}

export function ddlTag(statement: DdlStatement): string {
  const { tag } = commandFor(statement);
  return typeof tag === 'string' ? tag : tag(statement);
}

const ELEMENT_ORDER: readonly Statement['kind'][] = [
  'createSequence',
  'createTable',
  'createView',
  'createIndex',
  'createTrigger',
];

function createSchema(change: SchemaChange, { name, ifNotExists, elements }: CreateSchema): void {
  if (ifNotExists && elements.length > 0)
    throw refused('CREATE SCHEMA IF NOT EXISTS cannot include schema elements');
  if (!claimSchemaName(change, name, ifNotExists)) return;
  change.put({ kind: 'schema', oid: change.newOid(), name, temporary: false });
  change.path = { ...change.path, schemas: [name, ...change.path.schemas] };
  for (const element of elements.toSorted(
    (left, right) => ELEMENT_ORDER.indexOf(left.kind) - ELEMENT_ORDER.indexOf(right.kind),
  )) {
    if (!isDdl(element) || !ELEMENT_ORDER.includes(element.kind))
      throw refused('this statement is not supported in CREATE SCHEMA');
    const written = 'table' in element ? element.table : 'name' in element && element.name;
    if (typeof written === 'object' && (written.schema ?? name) !== name) {
      throw new SqlError(
        SqlState.invalidSchemaDefinition,
        `CREATE specifies a schema (${written.schema}) different from the one being created (${name})`,
      );
    }
    if ('persistence' in element && element.persistence === 'temporary')
      throw invalidTable('cannot create temporary relation in non-temporary schema');
    commandFor(element).plan(change, element);
  }
}

function planChange(context: DdlContext, edit: (change: SchemaChange) => void): DdlPlan {
  const change = new SchemaChange(context);
  edit(change);
  followColumnChanges(change);
  lockChanges(change);
  const { catalog, contents, restarts, truncated, notices } = change;
  return {
    catalog,
    rewritten: [...change.rewrites.keys()].map((oid) => change.original.get('table', oid)),
    planRewrite: () => planRewrite(change),
    contents,
    restarts,
    verifications: planVerifications(change),
    truncated,
    notices,
  };
}

export function planDdl(statement: DdlStatement, context: DdlContext): DdlPlan {
  return planChange(context, (change) => commandFor(statement).plan(change, statement));
}

/** Drops the connection's temporary schema and all that depends on it. */
export function planDiscardTemporary(context: DdlContext): DdlPlan {
  return planChange(context, (change) => {
    const schema = change.catalog.findSchema(change.path.temporary);
    if (schema) dropTargets(change, [{ object: schema }], true);
  });
}

/** Empties or drops temporary tables, as their ON COMMIT clauses say. */
export function planOnCommit(tables: readonly Table[], context: DdlContext): DdlPlan {
  return planChange(context, (change) => {
    for (const table of tables.filter(({ onCommit }) => onCommit === 'delete')) {
      const keys = change.catalog.foreignKeysTo(table);
      if (keys.some((key) => change.catalog.get('table', key.table).onCommit === 'preserve')) {
        throw refused('unsupported ON COMMIT and foreign key combination');
      }
      change.put({ ...table, storageId: change.newOid() });
    }
    dropTargets(
      change,
      tables.filter(({ onCommit }) => onCommit === 'drop').map((object) => ({ object })),
      true,
    );
  });
}
