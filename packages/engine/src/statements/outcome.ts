import type { Completion } from '@minisql/protocol';
import { NO_MODIFIER, type SqlType, TEXT, type Value } from '@minisql/types';

export interface ResultColumn {
  readonly name: string;
  readonly type: SqlType;
  readonly modifier: number;
  /** The table or view, and the number of its column, that this is a plain copy of. */
  readonly origin?: Readonly<{ oid: number; number: number }>;
}

/** The client's end of COPY. A direction that it lacks is refused. */
export interface CopyChannel {
  /** Gives the data of COPY FROM STDIN. */
  receive?(columnCount: number, isBinary: boolean): AsyncIterable<Uint8Array | string>;
  /** Announces COPY TO STDOUT. The statement has no columns then, and each of its rows holds a `Piece`. */
  startSending?(columnCount: number, isBinary: boolean): void;
}

export const textColumn = (name: string): ResultColumn => ({ name, type: TEXT, modifier: NO_MODIFIER });

/** Statements in a row tend to have the same tag. */
let lastCounted: Completion = { command: '', rowCount: null, tag: '' };

/** What a statement gives, filled in while it runs. */
export class Outcome implements Completion {
  /** Null for a statement that gives no rows. A cached plan gives the same array each time. */
  columns: readonly ResultColumn[] | null = null;
  /** Those that have not been taken yet. */
  readonly rows: Value[][] = [];
  command = '';
  tag = '';
  rowCount: number | null = null;
  /** Whether the statement may be left unfinished, as one that writes may not. */
  canSuspend = false;
  #takenCount = 0;

  constructor(readonly copy: CopyChannel | null = null) {}

  /** All rows so far, taken or not. */
  get producedCount(): number {
    return this.#takenCount + this.rows.length;
  }

  takeRows(): Value[][] {
    this.#takenCount += this.rows.length;
    return this.rows.splice(0);
  }

  giveRows(columns: readonly ResultColumn[], rows: Iterable<Value[]>): void {
    this.columns = columns;
    for (const row of rows) this.rows.push(row);
  }

  finish(tag: string, rowCount: number | null = null): void {
    const space = tag.indexOf(' ');
    this.command = space < 0 ? tag : tag.slice(0, space);
    this.tag = tag;
    this.rowCount = rowCount;
  }

  finishCounted(command: string, rowCount: number): void {
    this.command = command;
    if (command !== lastCounted.command || rowCount !== lastCounted.rowCount) {
      lastCounted = {
        command,
        rowCount,
        tag: command === 'INSERT' ? `INSERT 0 ${rowCount}` : `${command} ${rowCount}`,
      };
    }
    this.tag = lastCounted.tag;
    this.rowCount = rowCount;
  }

  /** Reports a reading statement as if it had ended after these rows. */
  cutShort(rowCount: number): void {
    if (this.canSuspend) this.finishCounted(this.columns === null ? 'COPY' : 'SELECT', rowCount);
  }
}
