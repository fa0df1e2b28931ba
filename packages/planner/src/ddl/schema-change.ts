import type { Catalog, CatalogObject, ObjectChange, SearchPath, Table, TableColumn } from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import type { QualifiedName, TableLockMode } from '@minisql/parser';
import type { Integer } from '@minisql/types';
import type { Environment } from '../environment.js';
import type { Contents, DdlContext, SchemaNotice } from './ddl-plan.js';
import { refused } from './refusals.js';

/** Where a rewritten table's values come from, by column number. The other columns keep theirs. */
export interface NewLayout {
  /** SQL over the old row. */
  readonly values: Map<number, string>;
  /** New columns as they were first defined, since that default is what the old rows get. */
  readonly added: Map<number, TableColumn>;
}

/** The catalog as a statement is changing it, and what that will mean for the rows. */
export class SchemaChange {
  readonly original: Catalog;
  catalog: Catalog;
  path: SearchPath;
  readonly contents: Contents[] = [];
  readonly notices: SchemaNotice[] = [];
  readonly truncated: Table[] = [];
  readonly restarts = new Map<number, Integer>();
  /** By the OIDs of the tables whose rows must move. */
  readonly rewrites = new Map<number, NewLayout>();
  #environment: Environment;
  #compared: Readonly<{ catalog: Catalog; changes: readonly ObjectChange[] }> | undefined;

  constructor(readonly context: DdlContext) {
    this.#environment = context.environment;
    this.original = context.environment.catalog;
    this.catalog = this.original;
    this.path = context.environment.searchPath;
  }

  get environment(): Environment {
    const { catalog, path: searchPath } = this;
    if (this.#environment.catalog !== catalog || this.#environment.searchPath !== searchPath)
      this.#environment = { ...this.#environment, catalog, searchPath };
    return this.#environment;
  }

  /** What the statement has done so far. */
  get changes(): readonly ObjectChange[] {
    const { catalog } = this;
    if (this.#compared?.catalog !== catalog)
      this.#compared = { catalog, changes: catalog.changesSince(this.original) };
    return this.#compared.changes;
  }

  newOid(): number {
    return this.context.allocateOid();
  }

  put(...objects: CatalogObject[]): void {
    this.catalog = this.catalog.with(objects);
  }

  remove(...oids: number[]): void {
    this.catalog = this.catalog.without(oids);
  }

  /** The newest version of an object. */
  current<Found extends CatalogObject>(object: Found): Found {
    return this.catalog.get(object.kind, object.oid) as CatalogObject as Found;
  }

  /** Replaces the column that has the same number. */
  putColumn(owner: Extract<CatalogObject, { columns: readonly TableColumn[] }>, column: TableColumn): void {
    const current = this.current(owner);
    this.put({
      ...current,
      columns: current.columns.map((each) => (each.number === column.number ? column : each)),
    });
  }

  /** Moves a table's rows to a new stored table, once, however often its layout changes in the statement. */
  rewrite(table: Table): NewLayout {
    let layout = this.rewrites.get(table.oid);
    if (!layout) {
      layout = { values: new Map(), added: new Map() };
      this.rewrites.set(table.oid, layout);
      this.put({ ...this.current(table), storageId: this.newOid() });
    }
    return layout;
  }

  lock(object: Readonly<{ oid: number }>, mode: TableLockMode): void {
    this.context.needLock({ key: object.oid, mode });
  }

  notice(message: string, code: string = SqlState.successfulCompletion, detail?: string): void {
    this.notices.push({ message, code, detail });
  }

  /** Throws the error or, under IF [NOT] EXISTS, turns it into a notice. */
  skipOrThrow(skip: boolean, error: SqlError): void {
    if (!skip) throw error;
    const isDuplicate = error.message.includes('already exists');
    this.notice(`${error.message}, skipping`, isDuplicate ? error.code : undefined);
  }

  requireOwnDatabase({ database = null }: Partial<QualifiedName>): void {
    if (database === null || database === (this.context.databaseName ?? database)) return;
    throw refused(`cross-database references are not implemented: "${database}"`);
  }

  requireNoTransactionBlock(command: string): void {
    if (!this.context.inTransactionBlock) return;
    throw new SqlError(SqlState.activeSqlTransaction, `${command} cannot run inside a transaction block`);
  }

  /** Cursors and deferred checks refer to rows and constraints that the command could take away. */
  requireUnused({ oid, name }: CatalogObject, command: string): void {
    const inUse = (reason: string): SqlError =>
      new SqlError(SqlState.objectInUse, `cannot ${command} "${name}" because it ${reason}`);
    if (this.context.isInUse(oid)) throw inUse('is being used by active queries in this session');
    if (this.context.hasPendingChecks(oid)) throw inUse('has pending trigger events');
  }
}
