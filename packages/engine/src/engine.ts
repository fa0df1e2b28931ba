import { Catalog, EMPTY_SEARCH_PATH, FIRST_USER_OID } from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import type { SqlFunction } from '@minisql/functions';
import { type Builtins, builtins, type Environment } from '@minisql/planner/internal';
import { type FileOptions, type OpenOptions, openStore, Store } from '@minisql/storage';
import { guardLargeValues } from '@minisql/types';
import { type Clock, systemClock } from './clock.js';
import { Cluster } from './cluster/cluster.js';
import { checkMemoryForValue } from './memory-guard.js';
import { indexContextOf } from './routines/index-context.js';
import { withFunction } from './routines/javascript-functions.js';
import { type RestoredCatalog, restoreCatalog, withoutTemporaryObjects } from './schema/index.js';
import { Session, type SessionOptions } from './session/session.js';
import { StatementCache } from './statements/statement-cache.js';

const DEFAULT_NAME = 'minisql';

/** A template is forked many times, and its forks share plans only if they share the catalog. */
const forkedCatalogs = new WeakMap<Catalog, Catalog>();

function nameOfFile(path: string): string {
  return path.replace(/^.*[\\/]/, '').replace(/\.[^.]*$/, '') || DEFAULT_NAME;
}

guardLargeValues(checkMemoryForValue);

/** One database: what all its sessions share. */
export class Engine {
  /** As of the last commit. It changes at the instant when that commit's rows become visible. */
  catalog: Catalog;
  /** With the functions that the application has defined in JavaScript. */
  builtins: Builtins = builtins;
  readonly sessions = new Set<Session>();
  /** How the files of further databases are reached. */
  fileOptions: FileOptions = {};
  #cluster: Cluster | null = null;
  #nextOid: number;
  #lastTransactionId = 0;
  #closing: Promise<void> | null = null;

  private constructor(
    public name: string,
    readonly store: Store,
    { catalog, nextOid }: RestoredCatalog,
    readonly clock: Clock,
    readonly statements = new StatementCache(),
  ) {
    this.catalog = catalog;
    this.#nextOid = nextOid;
  }

  static inMemory(clock: Clock): Engine {
    return new Engine(
      DEFAULT_NAME,
      new Store(),
      { catalog: Catalog.initial(), nextOid: FIRST_USER_OID },
      clock,
    );
  }

  static async open(path: string, clock: Clock, options?: OpenOptions): Promise<Engine> {
    const store = await openStore(path, options);
    try {
      const engine = Engine.restore(nameOfFile(path), store, clock);
      engine.fileOptions = { disk: options?.disk };
      return engine;
    } catch (error) {
      await store.close();
      throw error;
    }
  }

  /** The database in a store that has just been read from its files. */
  static restore(name: string, store: Store, clock: Clock): Engine {
    return new Engine(name, store, restoreCatalog(store, Engine.indexEnvironmentOf), clock);
  }

  /** What an index's expressions are bound and computed in, which no session may influence. */
  static indexEnvironmentOf(catalog: Catalog): Environment {
    const openSession = (bare: Catalog): Session =>
      new Engine(
        DEFAULT_NAME,
        new Store(),
        { catalog: bare, nextOid: FIRST_USER_OID },
        systemClock(),
      ).openSession();
    return {
      catalog,
      searchPath: EMPTY_SEARCH_PATH,
      builtins,
      context: indexContextOf(catalog, openSession),
    };
  }

  /** The users and the other databases. A database that has joined no cluster is the first of its own. */
  get cluster(): Cluster {
    this.#cluster ??= new Cluster(this, Engine);
    return this.#cluster;
  }

  /** Whether it is open, and can still write its log. */
  get isHealthy(): boolean {
    return this.#closing === null && !this.store.hasFailed;
  }

  join(cluster: Cluster, name: string): void {
    this.#cluster = cluster;
    this.name = name;
  }

  indexEnvironment(catalog: Catalog): Environment {
    return Engine.indexEnvironmentOf(catalog);
  }

  defineFunction(entry: SqlFunction): void {
    this.builtins = withFunction(this.builtins, entry);
    // Plans are kept by the catalog's identity, and those made so far may call what the function now hides.
    this.catalog = this.catalog.renewed();
  }

  allocateOid(): number {
    return this.#nextOid++;
  }

  allocateTransactionId(): number {
    return ++this.#lastTransactionId;
  }

  openSession(options: SessionOptions = {}): Session {
    if (this.#closing !== null) throw new SqlError(SqlState.connectionDoesNotExist, 'the database is closed');
    const session = new Session(this, options);
    this.sessions.add(session);
    return session;
  }

  fork(): Engine {
    const catalog = forkedCatalogs.get(this.catalog) ?? withoutTemporaryObjects(this.catalog);
    forkedCatalogs.set(this.catalog, catalog);
    const fork = new Engine(
      this.name,
      this.store.fork(),
      { catalog, nextOid: this.#nextOid },
      this.clock,
      this.statements,
    );
    fork.builtins = this.builtins;
    return fork;
  }

  /** Ends the sessions, but for one that the caller is about to close. */
  async terminateSessions(spared?: Session): Promise<void> {
    const reason = new SqlError(
      SqlState.adminShutdown,
      'terminating connection because the database is closing',
    );
    await Promise.all([...this.sessions].map((session) => session === spared || session.close(reason)));
  }

  close(): Promise<void> {
    this.#closing ??= this.terminateSessions()
      .then(() => (this.#cluster?.first === this ? this.#cluster.databases.close() : undefined))
      .finally(() => this.store.close());
    return this.#closing;
  }
}
