import { notSupported, SqlError, SqlState } from '@minisql/errors';
import type { Connection, Notice, Result, RowStream } from '@minisql/protocol';
import type { TextRow } from '../export/format-rows.js';
import { readText } from '../input/decode.js';
import { checkCancelled, type ReadOptions, type Source, sourceName } from '../input/source.js';
import { findCopyTarget, isStandardStream } from './copy-target.js';
import { ScriptReader } from './reader.js';
import { ScriptError } from './script-error.js';

export interface ScriptOptions extends ReadOptions {
  /** Is handed each statement other than a COPY of data, and must read its rows to the end. */
  onRows?: (rows: RowStream<TextRow>, sql: string) => Promise<void>;
  /** Is called after each statement other than COPY TO STDOUT. */
  onDone?: (result: Omit<Result, 'rows'>) => void;
  /** Receives the output of COPY TO STDOUT. */
  onCopyData?: (chunk: Uint8Array) => void | Promise<void>;
  /** Runs a line that starts with a backslash or a dot. */
  onCommand?: (line: string) => Promise<'done' | 'unknown' | 'exit'>;
  /** Receives the script runner's own warnings. Those of the database go to the connection's listeners. */
  onNotice?: (notice: Notice) => void;
}

/** What these ask of psql is always so here: no command starts a shell, and an error ends the script. */
const SATISFIED_COMMAND = /^\\(?:(?:un)?restrict\b|set\s+ON_ERROR_STOP(?:\s+(?:on|true|1))?$)/i;
const CONNECT_COMMAND = /^\\c(?:onnect)?\s+(.+)/;
const QUIT_COMMAND = /^\\q(?:uit)?$/;
const SET_ENCODING = /^set\s+client_encoding\s*(?:=|to)\s*'?[\w-]+'?$/i;

function copyDirection(sql: string): 'in' | 'out' | null {
  if (!/^copy\b/i.test(sql)) return null;
  const target = findCopyTarget(sql);
  return target !== null && isStandardStream(target) ? target.direction : null;
}

class ScriptRun {
  private readonly connection: Connection;
  private readonly fileName: string;
  private readonly options: ScriptOptions;
  private readonly reader: ScriptReader;
  /** What the first `\connect` named. */
  private database: string | null = null;
  /** Where the data of the running COPY starts. */
  private dataLine: number | null = null;

  constructor(connection: Connection, source: Source, options: ScriptOptions) {
    this.connection = connection;
    this.fileName = sourceName(source);
    this.options = options;
    this.reader = new ScriptReader(readText(source, options));
  }

  async run(): Promise<void> {
    try {
      for (let item = await this.reader.next(); item !== null; item = await this.reader.next()) {
        this.dataLine = null;
        try {
          checkCancelled(this.options.signal);
          if (item.kind === 'statement') await this.runStatement(item.text);
          else if ((await this.runCommand(item.text)) === 'exit') return;
        } catch (error) {
          // The failure of an included script already names its own file.
          if (!(error instanceof SqlError) || error instanceof ScriptError) throw error;
          throw new ScriptError(error, this.fileName, item, this.dataLine);
        }
      }
    } finally {
      await this.reader.close();
    }
  }

  private async runStatement(text: string): Promise<void> {
    // The script has been decoded already, so whatever it was saved in, the database gets UTF-8.
    const sql = SET_ENCODING.test(text) ? "SET client_encoding = 'UTF8'" : text;
    const direction = copyDirection(sql);
    if (direction === 'out') return this.copyOut(sql);
    const result = await (direction === 'in' ? this.copyIn(sql) : this.query(sql));
    this.options.onDone?.(result);
  }

  private async query(sql: string): Promise<Omit<Result, 'rows'>> {
    const { onRows, signal } = this.options;
    const queryOptions = { rowMode: 'array', format: 'text', signal } as const;
    if (onRows === undefined) return this.connection.query(sql, [], queryOptions);
    const rows = this.connection.stream<TextRow>(sql, [], queryOptions);
    await onRows(rows, sql);
    return rows.done;
  }

  private async copyIn(sql: string): Promise<Result> {
    await this.reader.startCopyData();
    this.dataLine = this.reader.line;
    return this.connection.copyFrom(sql, this.reader.copyData());
  }

  private async copyOut(sql: string): Promise<void> {
    for await (const chunk of this.connection.copyTo(sql)) {
      checkCancelled(this.options.signal);
      await this.options.onCopyData?.(chunk);
    }
  }

  private async runCommand(line: string): Promise<'done' | 'exit'> {
    if (SATISFIED_COMMAND.test(line)) return 'done';
    if (QUIT_COMMAND.test(line)) return 'exit';
    const database = CONNECT_COMMAND.exec(line)?.[1];
    if (database !== undefined) {
      this.connect(database);
      return 'done';
    }
    const outcome = (await this.options.onCommand?.(line)) ?? 'unknown';
    if (outcome !== 'unknown') return outcome;
    throw new SqlError(SqlState.syntaxError, `Unrecognized command '${line.split(/\s/, 1)[0]}'`);
  }

  /** The dump of one database goes into the open one. Those of several would be mixed up. */
  private connect(database: string): void {
    if (database === this.database) return;
    if (this.database !== null) throw notSupported('\\connect to a second database');
    this.database = database;
    const message = `\\connect ${database}: the script goes on in the current database`;
    this.options.onNotice?.({ severity: 'WARNING', code: SqlState.warning, message });
  }
}

/** Runs a script as it is read, and stops at the first error, which is a `ScriptError`. */
export function runScript(
  connection: Connection,
  source: Source,
  options: ScriptOptions = {},
): Promise<void> {
  return new ScriptRun(connection, source, options).run();
}
