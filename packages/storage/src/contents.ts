import { assert } from '@minisql/errors';
import type { Table } from './rows/table.js';
import { type SequenceState, Sequences } from './sequences.js';
import type { CommitLog, Effects, SchemaChange } from './transactions/commit-log.js';

/** A committed state that never changes: what a fork starts from, and what a checkpoint writes. */
export interface Image {
  readonly tables: ReadonlyMap<number, Table>;
  readonly records: ReadonlyMap<string, string>;
  readonly sequences: ReadonlyMap<number, SequenceState>;
}

/** The tables, schema records and sequences of a store, and how each change to them begins and ends. */
export class Contents {
  log: CommitLog | null = null;
  readonly sequences: Sequences;
  /** Uncommitted and dropped tables too. */
  private readonly tables = new Map<number, Table>();
  /** The tables that a fork started from. Each is copied to `tables` when first used. */
  private inherited: ReadonlyMap<number, Table> | null;
  /** Those of them that have been dropped since. */
  private readonly disowned = new Set<number>();
  private cachedTableImages: ReadonlyMap<number, Table> | null;
  private sharedRecords: ReadonlyMap<string, string>;
  /** Takes the place of `sharedRecords` from the first change until the next image. */
  private ownRecords: Map<string, string> | null = null;

  constructor(image: Image | null) {
    this.inherited = image?.tables ?? null;
    this.cachedTableImages = this.inherited;
    this.sharedRecords = image?.records ?? new Map();
    this.sequences = new Sequences(image?.sequences ?? null);
  }

  get records(): ReadonlyMap<string, string> {
    return this.ownRecords ?? this.sharedRecords;
  }

  attachLog(log: CommitLog): void {
    this.log = log;
    this.sequences.log = log;
  }

  findTable(id: number): Table | undefined {
    return this.tables.get(id) ?? this.adopt(id);
  }

  table(id: number): Table {
    const table = this.findTable(id);
    if (table === undefined) assert(false, `table ${id} to exist`);
    return table;
  }

  /** For a fork. It costs nothing for the tables that have not changed since the last one. */
  image(): Image {
    this.cachedTableImages ??= this.copyTables((table) => table.image());
    return {
      tables: this.cachedTableImages,
      records: this.shareRecords(),
      sequences: this.sequences.image(),
    };
  }

  /** For a file, which holds no indexes. */
  durableImage(): Image {
    const tables = this.copyTables((table) => table.committedCopy([]));
    return { tables, records: this.shareRecords(), sequences: this.sequences.loggedStates() };
  }

  /** Makes a change usable by its own transaction. */
  begin(change: SchemaChange): void {
    if (change.kind === 'createTable') {
      assert(!this.findTable(change.table.id)?.isCommitted, 'a new table to have a new id');
      this.tables.set(change.table.id, change.table);
    } else if (change.kind === 'createIndex') {
      change.index.table.indexes = [...change.index.table.indexes, change.index];
    } else if (change.kind === 'dropIndex') change.index.isDropped = true;
  }

  undo(change: SchemaChange): void {
    if (change.kind === 'createTable') this.removeTable(change.table);
    else if (change.kind === 'createIndex') change.index.table.detachIndex(change.index);
    else if (change.kind === 'dropIndex') change.index.isDropped = false;
    else if (change.kind === 'createSequence') this.sequences.restore(change.id, null);
  }

  /** Makes a transaction's effects visible. Gives what is left to do once no snapshot is older. */
  publish({ inserted, deleted, schemaChanges }: Effects, commit: number): (() => void) | null {
    this.cachedTableImages = null;
    for (const { table, start, end } of inserted.runs) {
      for (let rowId = start; rowId < end; rowId++) table.stampCreated(rowId, commit);
      table.lastCommit = commit;
      table.forgetImage();
    }
    for (const { table, start, end } of deleted.runs) {
      for (let rowId = start; rowId < end; rowId++) table.stampDeleted(rowId, commit);
      table.lastCommit = commit;
      table.forgetImage();
    }
    return schemaChanges.length === 0 ? null : this.publishSchema(schemaChanges);
  }

  forgetImageOf(table: Table): void {
    this.cachedTableImages = null;
    table.forgetImage();
  }

  /** Applies a change from a file, where no transaction or snapshot has to be minded. */
  restore(change: SchemaChange): void {
    this.begin(change);
    this.commit(change);
    this.discardDropped(change);
  }

  clear(): void {
    this.tables.clear();
    this.inherited = null;
    this.cachedTableImages = null;
  }

  private publishSchema(changes: readonly SchemaChange[]): () => void {
    for (const change of changes) this.commit(change);
    return () => {
      for (const change of changes) this.discardDropped(change);
    };
  }

  private commit(change: SchemaChange): void {
    switch (change.kind) {
      case 'createTable':
      case 'dropTable':
        change.table.isCommitted = change.kind === 'createTable';
        change.table.isDropped = change.kind === 'dropTable';
        break;
      case 'createIndex':
      case 'dropIndex':
        change.index.isCommitted = change.kind === 'createIndex';
        change.index.table.forgetImage();
        break;
      case 'dropSequence':
        this.sequences.restore(change.id, null);
        break;
      case 'setRecord':
        this.ownRecords ??= new Map(this.sharedRecords);
        if (change.text === null) this.ownRecords.delete(change.id);
        else this.ownRecords.set(change.id, change.text);
    }
  }

  private discardDropped(change: SchemaChange): void {
    if (change.kind === 'dropTable') this.removeTable(change.table);
    else if (change.kind === 'dropIndex') change.index.table.detachIndex(change.index);
  }

  private removeTable(table: Table): void {
    if (this.inherited?.has(table.id)) this.disowned.add(table.id);
    if (this.tables.get(table.id) === table) this.tables.delete(table.id);
  }

  private adopt(id: number): Table | undefined {
    const image = this.disowned.has(id) ? undefined : this.inherited?.get(id);
    const table = image?.committedCopy(image.indexes);
    if (table !== undefined) this.tables.set(id, table);
    return table;
  }

  private copyTables(copy: (table: Table) => Table): Map<number, Table> {
    const copies = new Map(this.inherited);
    for (const id of this.disowned) copies.delete(id);
    for (const [id, table] of this.tables) {
      if (table.isCommitted && !table.isTemporary) copies.set(id, copy(table));
      else copies.delete(id);
    }
    return copies;
  }

  private shareRecords(): ReadonlyMap<string, string> {
    this.sharedRecords = this.records;
    this.ownRecords = null;
    return this.sharedRecords;
  }
}
