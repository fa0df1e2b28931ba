/** Runs statements and commands, and shows what they give. The same with and without a terminal. */
import { SqlError, SqlState } from '@minisql/errors';
import type { Connection, Notice, Result, RowStream } from '@minisql/protocol';
import { formatRows, runScript, type Source, type TextRow } from '@minisql/transfer';
import type { CommandContext, LastResult } from '../commands/command.js';
import { runCommand } from '../commands/registry.js';
import { isPlan } from '../results/plan-tree.js';
import { formatDuration, formatRowCount } from '../text/quantities.js';
import type { Display, IncomingRows, ShownRows } from './display.js';
import { reportNotice } from './error-report.js';
import type { Settings } from './settings.js';
import { isReadingQuery } from './statements.js';

const DEEPEST_READ = 32;
const ROW_COMMANDS = ['SELECT', 'SHOW', 'EXPLAIN', 'FETCH'];
const SCHEMA_KEEPING_COMMANDS = [...ROW_COMMANDS, 'INSERT', 'UPDATE', 'DELETE', 'BEGIN', 'START'];

export class Shell implements CommandContext {
  lastResult: LastResult | null = null;
  hasExited = false;
  /** Goes up whenever this session may have changed which tables, columns or functions it sees. */
  schemaVersion = 0;
  /** As of the last statement that ended. A lost connection no longer tells. */
  wasInTransaction = false;
  signal: AbortSignal | undefined;
  private readDepth = 0;
  private startedAt = 0;
  /** What the running statement has shown, if it has a result. */
  private shown: ShownRows | null = null;

  constructor(
    public connection: Connection,
    readonly display: Display,
    readonly settings: Settings,
  ) {
    this.attach(connection);
  }

  attach(connection: Connection): void {
    this.connection = connection;
    this.wasInTransaction = false;
    this.schemaVersion++;
    connection.onNotice((notice) => this.showNotice(notice));
  }

  /** Runs a script up to its end or its first error, which is thrown. */
  async run(source: Source, encoding?: string): Promise<void> {
    if (this.readDepth >= DEEPEST_READ) {
      throw new SqlError(
        SqlState.programLimitExceeded,
        `scripts read one another more than ${DEEPEST_READ} deep`,
      );
    }
    this.readDepth++;
    this.startStatement();
    try {
      await runScript(this.connection, source, {
        encoding,
        signal: this.signal,
        onProgress:
          typeof source === 'string' ? (progress) => this.display.showProgress(progress) : undefined,
        onRows: (rows, sql) => this.receive(rows, sql),
        onDone: (result) => this.finishStatement(result),
        onCopyData: (chunk) => this.display.writeData(chunk),
        onNotice: (notice) => this.showNotice(notice),
        onCommand: async (line) => {
          await this.runCommand(line);
          return this.hasExited ? 'exit' : 'done';
        },
      });
    } finally {
      this.readDepth--;
      this.display.showProgress(null);
    }
  }

  async runCommand(line: string): Promise<void> {
    this.schemaVersion++;
    await runCommand(this, line);
    this.startStatement();
  }

  async show(incoming: IncomingRows): Promise<ShownRows | null> {
    const { mode, raw } = this.settings;
    if (mode === 'table' || mode === 'record' || mode === 'markdown')
      return this.display.showRows(incoming, mode);
    for await (const text of formatRows(mode, incoming.fields, incoming.rows, { raw })) {
      await this.display.writeData(text);
    }
    return null;
  }

  private showNotice(notice: Notice): void {
    this.display.warn(reportNotice(notice, this.display.width, this.display.theme));
  }

  private startStatement(): void {
    this.startedAt = performance.now();
    this.shown = null;
  }

  private async receive(rows: RowStream<TextRow>, sql: string): Promise<void> {
    const fields = await rows.fields;
    if (fields.length === 0) {
      for await (const _emptyRow of rows);
      return;
    }
    const mayStopEarly = isReadingQuery(sql);
    this.shown = await this.show({ fields, rows, mayStopEarly });
    const grid = this.shown === null ? null : { fields, rows: this.shown.rows };
    this.lastResult = { grid, query: mayStopEarly ? sql : null };
  }

  private finishStatement(result: Omit<Result, 'rows'>): void {
    if (!SCHEMA_KEEPING_COMMANDS.includes(result.command)) this.schemaVersion++;
    this.wasInTransaction = this.connection.transactionStatus !== 'idle';
    const { display, settings, shown } = this;
    const finishedAt = shown === null ? performance.now() : shown.finishedAt;
    const time = settings.timer && finishedAt !== null ? [formatDuration(finishedAt - this.startedAt)] : [];
    if (!display.feedsPrograms || settings.mode === 'table' || settings.mode === 'record') {
      const status = [...this.describeOutcome(result), ...time].join(' · ');
      if (status !== '') void display.print([display.theme.faint(status)]);
    } else if (time.length > 0) {
      display.warn(time[0]);
    }
    this.startStatement();
  }

  private describeOutcome({ command, tag, rowCount, fields }: Omit<Result, 'rows'>): string[] {
    if (fields.length === 0 || !ROW_COMMANDS.includes(command)) return [tag];
    const { shown } = this;
    if (shown === null) return rowCount === null ? [] : [formatRowCount(rowCount)];
    if (isPlan({ fields, rows: shown.rows })) return [];
    const count = formatRowCount(shown.rows.length);
    return [shown.isComplete ? count : `stopped after ${count}`];
  }
}
