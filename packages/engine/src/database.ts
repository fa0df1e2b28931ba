import { SqlError, SqlState, toSqlError } from '@minisql/errors';
import { type Connection, SessionConnection } from '@minisql/protocol';
import { backUpStore } from '@minisql/storage';
import { clockOf, systemClock } from './clock.js';
import { EmbeddedDriver } from './embedded/driver.js';
import { Engine } from './engine.js';
import {
  type FunctionSignature,
  functionOfCode,
  type JavaScriptFunction,
} from './routines/javascript-functions.js';
import { environmentOf } from './statements/environment.js';

export interface OpenOptions {
  /** What `now()` and its kin read in place of the system's clock. Forks keep it. */
  clock?: () => Date | number;
}

/** A database, and its first connection. */
export interface Database extends Connection {
  /** One more connection, with its own transaction, settings and temporary tables. */
  connect(): Promise<Connection>;
  /** An independent copy in memory of what has been committed. No row is copied until it is written. */
  fork(): Promise<Database>;
  /** Writes what has been committed to a new file, which `open` can open. Other work goes on meanwhile. */
  backup(path: string): Promise<void>;
  /** Lets SQL call `code`, on every connection and in later forks. It is not stored in the file. */
  defineFunction(name: string, signature: FunctionSignature, code: JavaScriptFunction): void;
  /** Ends the other connections, lets this one's statements finish, and closes the file. */
  close(): Promise<void>;
}

class EmbeddedDatabase extends SessionConnection implements Database {
  readonly #driver: EmbeddedDriver;

  constructor(driver: EmbeddedDriver) {
    super(driver);
    this.#driver = driver;
  }

  static engineOf(database: Database): Engine {
    if (#driver in Object(database)) return (database as EmbeddedDatabase).#driver.session.engine;
    throw new SqlError(SqlState.invalidParameterValue, 'expected a database that open() or fork() gave');
  }

  async connect(): Promise<Connection> {
    return new SessionConnection(new EmbeddedDriver(engineOf(this).openSession()));
  }

  async fork(): Promise<Database> {
    return databaseOf(engineOf(this).fork());
  }

  async backup(path: string): Promise<void> {
    await backUpStore(engineOf(this).store, checkedPath(path));
  }

  defineFunction(name: string, signature: FunctionSignature, code: JavaScriptFunction): void {
    const { session } = this.#driver;
    session.engine.defineFunction(functionOfCode(name, signature, code, environmentOf(session)));
  }

  override async close(): Promise<void> {
    const { session } = this.#driver;
    // The others go first, since a statement of this connection may be waiting for their locks.
    await Promise.all([session.engine.terminateSessions(session), super.close()]);
    await session.engine.close();
  }
}

export function checkedPath(path: unknown): string {
  if (typeof path === 'string' && path !== '') return path;
  throw new SqlError(
    SqlState.invalidParameterValue,
    'the path of a database must be a string that is not empty',
  );
}

export function databaseOf(engine: Engine): Database {
  return new EmbeddedDatabase(new EmbeddedDriver(engine.openSession()));
}

export function engineOf(database: Database): Engine {
  return EmbeddedDatabase.engineOf(database);
}

/** Opens the database in a file, which is created if need be. Without a path, makes one in memory. */
export async function open(path?: string, options: OpenOptions = {}): Promise<Database> {
  try {
    const clock = options.clock ? clockOf(options.clock) : systemClock();
    return databaseOf(
      path === undefined ? Engine.inMemory(clock) : await Engine.open(checkedPath(path), clock),
    );
  } catch (error) {
    throw toSqlError(error);
  }
}
