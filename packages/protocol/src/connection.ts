export interface QueryOptions {
  /** Whether a row is an object keyed by column name (the default) or an array. */
  rowMode?: 'object' | 'array';
  /** `text` gives each value as PostgreSQL prints it, or null. */
  format?: 'js' | 'text';
  /** Cancels the statement, which then fails with `57014`. */
  signal?: AbortSignal;
}

export interface Field {
  name: string;
  /** PostgreSQL's OID of the column's type. */
  dataTypeID: number;
}

export interface Result<Row = Record<string, unknown>> {
  rows: Row[];
  fields: Field[];
  /** The first word of `tag`. */
  command: string;
  /** PostgreSQL's command tag, such as `INSERT 0 2`. */
  tag: string;
  /** The rows returned or affected, or null for a statement that has no count. */
  rowCount: number | null;
}

/** Rows that are produced as they are read. Leaving the loop early ends the statement. */
export interface RowStream<Row = Record<string, unknown>> extends AsyncIterable<Row> {
  fields: Promise<Field[]>;
  done: Promise<Omit<Result<Row>, 'rows'>>;
}

export interface Notice {
  severity: 'DEBUG' | 'LOG' | 'INFO' | 'NOTICE' | 'WARNING';
  code: string;
  message: string;
  detail?: string;
  hint?: string;
}

export type TransactionStatus = 'idle' | 'open' | 'failed';

/** A session with a database, the same embedded and remote. Its statements run in the order given. */
export interface Connection {
  readonly transactionStatus: TransactionStatus;
  /** Runs one statement, with `$1`, `$2` and so on standing for `params`. */
  query<Row = Record<string, unknown>>(
    sql: string,
    params?: unknown[],
    options?: QueryOptions,
  ): Promise<Result<Row>>;
  /** A template tag for `query`: each interpolated value becomes a parameter. */
  sql<Row = Record<string, unknown>>(text: TemplateStringsArray, ...params: unknown[]): Promise<Result<Row>>;
  /** Runs a script statement by statement, as psql does, and stops at the first error. */
  exec(script: string): Promise<Result[]>;
  stream<Row = Record<string, unknown>>(
    sql: string,
    params?: unknown[],
    options?: QueryOptions,
  ): RowStream<Row>;
  /** Runs `COPY … FROM STDIN` on `data`. */
  copyFrom(sql: string, data: AsyncIterable<Uint8Array | string>): Promise<Result>;
  /** Runs `COPY … TO STDOUT`. */
  copyTo(sql: string): AsyncIterable<Uint8Array>;
  /** Returns a function that removes the listener. */
  onNotice(listener: (notice: Notice) => void): () => void;
  /** Calls `listener` with the payload of each NOTIFY on `channel`, until the returned function is called. */
  listen(channel: string, listener: (payload: string) => void): Promise<() => Promise<void>>;
  /**
   * Runs `work` in a transaction on a connection of its own, which has this one's settings. It commits
   * if `work` resolves and rolls back if it rejects. On `tx`, it makes a savepoint.
   */
  transaction<T>(work: (tx: Connection) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}
