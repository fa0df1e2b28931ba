import type { Parameters, ParsedStatement, Portal, ResultColumn, Session } from '@minisql/engine/internal';
import { SqlError, SqlState } from '@minisql/errors';
import { type Format, type ValueWriter, valueWriters } from '@minisql/pgwire';
import type { Task, Value } from '@minisql/types';
import { BATCH_BYTES } from '../limits.js';
import { checkColumns } from './binding.js';
import type { Wire } from './wire.js';
import { WireCopy } from './wire-copy.js';

/** What an extended query has settled about its rows before it runs. */
export type ResultLayout = Readonly<{ columns: readonly ResultColumn[] | null; formats: readonly Format[] }>;

const ALL_TEXT: readonly Format[] = [];

/** Runs a statement, and writes its rows or its COPY data to the client. */
export class WirePortal {
  readonly #portal: Portal;
  readonly #copy: WireCopy | null;
  #writers: readonly ValueWriter[] | null = null;
  #runCount = 0;
  /** Of the latest run. */
  #limit = Infinity;
  #sentCount = 0;

  /** Without a `layout`, as in a simple query, the rows come as text after their description. */
  constructor(
    private readonly wire: Wire,
    private readonly session: Session,
    readonly statement: ParsedStatement,
    parameters: Parameters,
    readonly layout: ResultLayout | null,
  ) {
    this.#copy = statement.ast?.kind === 'copy' ? new WireCopy(wire) : null;
    this.#portal = session.openPortal(statement, parameters, this.#copy);
  }

  /** Writes up to `limit` rows. A statement that gives none always runs to its end. */
  send(limit: number): void | Promise<void> {
    const givesRows = this.layout?.columns !== null;
    if (this.#runCount++ > 0 && !givesRows) {
      throw new SqlError(SqlState.objectNotInPrerequisiteState, 'the portal has already been run');
    }
    this.#limit = givesRows ? limit : Infinity;
    this.#sentCount = 0;
    const copy = this.#copy;
    if (copy === null) return this.#portal.send(this.#limit, (rows) => this.#writeRows(rows));
    return copy.during(() => this.#portal.send(Infinity, (lines) => copy.writeLines(lines)));
  }

  /** Says how the latest run ended. As in PostgreSQL, a count is of that run's rows alone. */
  writeEnd(): void {
    const { writer } = this.wire;
    const { completion } = this.#portal;
    if (this.statement.ast === null) writer.signal('emptyQuery');
    else if (completion === null || this.#sentCount === this.#limit) writer.signal('portalSuspended');
    else if (this.#runCount === 1) writer.commandComplete(completion.tag);
    else writer.commandComplete(completion.tag.replace(/\d+$/, String(this.#sentCount)));
  }

  close(): void | Promise<void> {
    return this.#portal.close();
  }

  *#writeRows(rows: readonly Value[][]): Task {
    const { wire } = this;
    this.#writers ??= this.#startResult();
    this.#sentCount += rows.length;
    for (let index = 0; index < rows.length; ) {
      index = this.#fillBuffer(rows, index, this.#writers);
      if (wire.writer.length < BATCH_BYTES) return;
      wire.flush();
      yield wire.peer.drained();
    }
  }

  /** Gives the index of the first row that is left. */
  #fillBuffer(rows: readonly Value[][], start: number, writers: readonly ValueWriter[]): number {
    const { writer } = this.wire;
    let index = start;
    while (index < rows.length && writer.length < BATCH_BYTES) writer.dataRow(rows[index++], writers);
    return index;
  }

  #startResult(): ValueWriter[] {
    const { columns } = this.#portal;
    if (this.layout !== null) checkColumns(this.layout.columns, columns);
    else if (columns !== null) this.wire.writer.rowDescription(columns, ALL_TEXT);
    return columns === null
      ? []
      : valueWriters(columns, this.layout?.formats ?? ALL_TEXT, this.session.context);
  }
}
