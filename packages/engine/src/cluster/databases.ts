/**
 * The databases of a cluster. If the first is durable, each other one is a file beside it, opened on first use.
 *
 * Invariant: a database's file exists for as long as its record does. So a crash can leave a file that no
 * record names, but never a database that has silently lost its contents.
 */
import { SqlError, SqlState } from '@minisql/errors';
import type { DatabaseInfo } from '@minisql/planner/internal';
import { removeStore } from '@minisql/storage';
import type { Engine } from '../engine.js';
import {
  type DatabaseRecord,
  databasePath,
  readDatabaseRecords,
  writeDatabaseCopy,
  writeDatabaseRecord,
} from './database-files.js';

export type EngineMaker = Pick<typeof Engine, 'inMemory' | 'open'>;

/** What PostgreSQL's tools connect to when they are given no name. It stands for the first database. */
const ALIAS = 'postgres';
/** As templates, these stand for an empty database. */
export const EMPTY_TEMPLATES: readonly string[] = ['template0', 'template1'];

const FIRST_DATABASE_OID = 5;
const LEAST_FURTHER_OID = 16_384;

type Entry = { readonly record: DatabaseRecord; engine: Engine | null };

const ignore = (): void => {};

export function unknownDatabase(name: string, hint?: string): SqlError {
  return new SqlError(SqlState.invalidCatalogName, `database "${name}" does not exist`, { hint });
}

export class Databases {
  readonly #entries = new Map<string, Entry>();
  /** Files are opened, made and removed one at a time. */
  #queue: Promise<unknown> = Promise.resolve();
  #lastOid = LEAST_FURTHER_OID - 1;
  #isClosed = false;

  constructor(
    private readonly first: Engine,
    private readonly maker: EngineMaker,
  ) {
    // A fork has the records of its original, but not its files.
    if (first.store.path === null) return;
    for (const record of readDatabaseRecords(first.store)) {
      this.#entries.set(record.name, { record, engine: null });
      this.#lastOid = Math.max(this.#lastOid, record.oid);
    }
  }

  isFirst(name: string): boolean {
    return name === this.first.name || name === ALIAS;
  }

  /** Any but the first. */
  findRecord(name: string): DatabaseRecord | undefined {
    return this.#entries.get(name)?.record;
  }

  list(): DatabaseInfo[] {
    const records = [...this.#entries.values()].map(({ record }) => record);
    return [{ oid: FIRST_DATABASE_OID, name: this.first.name, isTemplate: false }, ...records];
  }

  openEngines(): Engine[] {
    return [this.first, ...[...this.#entries.values()].flatMap(({ engine }) => engine ?? [])];
  }

  async engineNamed(name: string): Promise<Engine> {
    if (this.isFirst(name)) return this.first;
    return this.#entries.get(name)?.engine ?? this.#inTurn(() => this.#open(name));
  }

  /** A template is copied as it was last committed, whoever is using it. */
  create(description: Omit<DatabaseRecord, 'oid'>, template: string | null): Promise<void> {
    const { name } = description;
    return this.#inTurn(async () => {
      if (this.isFirst(name) || this.#entries.has(name) || EMPTY_TEMPLATES.includes(name)) {
        throw new SqlError(SqlState.duplicateDatabase, `database "${name}" already exists`);
      }
      const copy =
        template === null ? this.maker.inMemory(this.first.clock) : (await this.#open(template)).fork();
      const record = { oid: ++this.#lastOid, ...description };
      const engine = this.first.store.path === null ? this.#adopt(copy, name) : null;
      if (engine === null) await this.#createFile(record, copy).finally(() => copy.close());
      this.#entries.set(name, { record, engine });
    });
  }

  /** Ends the database's sessions. */
  drop(name: string): Promise<void> {
    return this.#inTurn(async () => {
      const entry = this.#entries.get(name);
      if (entry === undefined) throw unknownDatabase(name);
      const { store, fileOptions } = this.first;
      if (store.path !== null) await writeDatabaseRecord(store, name, null);
      this.#entries.delete(name);
      // Its file is going, so it does not matter whether that can still be written.
      await entry.engine?.close().catch(ignore);
      if (store.path !== null) await removeStore(databasePath(store.path, name), fileOptions);
    });
  }

  /** Closes all but the first. */
  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#queue;
    const outcomes = await Promise.allSettled(
      [...this.#entries.values()].map(({ engine }) => engine?.close()),
    );
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  }

  #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#queue.then(() => {
      if (this.#isClosed) throw new SqlError(SqlState.connectionDoesNotExist, 'the database is closed');
      return work();
    });
    this.#queue = result.catch(ignore);
    return result;
  }

  async #open(name: string): Promise<Engine> {
    const { first } = this;
    if (this.isFirst(name)) return first;
    const entry = this.#entries.get(name);
    if (entry === undefined) throw unknownDatabase(name, `The server's first database is "${first.name}".`);
    if (entry.engine === null) {
      const path = databasePath(first.store.path ?? '', name);
      entry.engine = this.#adopt(
        await this.maker.open(path, first.clock, { ...first.fileOptions, mustExist: true }),
        name,
      );
    }
    return entry.engine;
  }

  #adopt(engine: Engine, name: string): Engine {
    engine.join(this.first.cluster, name);
    return engine;
  }

  async #createFile(record: DatabaseRecord, copy: Engine): Promise<void> {
    const { store, fileOptions } = this.first;
    const path = databasePath(store.path ?? '', record.name);
    await writeDatabaseCopy(copy.store, path, fileOptions).catch((error: SqlError) => {
      if (error.code !== SqlState.duplicateFile) throw error;
      throw new SqlError(error.code, error.message, { hint: 'Remove that file, or choose another name.' });
    });
    await writeDatabaseRecord(store, record.name, record);
  }
}
