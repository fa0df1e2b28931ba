import { Catalog, committedCatalog, FIRST_USER_OID } from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import type { Prepare, Statement } from '@minisql/parser';
import { defaultValueContext } from '@minisql/types';
import { isDdl, planDdl } from '../ddl/index.js';
import type { Environment } from '../environment.js';
import type { Column } from '../plan/expression.js';
import { builtins } from '../system/builtins.js';
import { bindPrepared } from './bind-statement.js';

type Names = Readonly<{ catalog: Catalog; schemas: readonly string[] }>;

/** The names that a script's statements can use, as each leaves them. There are no rows behind them. */
export class Sandbox {
  #defaultSchemas: readonly string[] = ['public'];
  #names: Names = { catalog: Catalog.initial(), schemas: this.#defaultSchemas };
  /** What a rollback would return to: the transaction's start, whose name is null, then its savepoints. */
  #marks: Readonly<{ name: string | null; names: Names }>[] = [];
  readonly #prepared = new Map<string, Prepare>();
  #nextOid = FIRST_USER_OID;

  get environment(): Environment {
    const { catalog, schemas } = this.#names;
    const searchPath = { schemas, temporary: 'pg_temp_1' };
    return { catalog, searchPath, builtins, context: defaultValueContext, optimize: false };
  }

  /** Sets the search path, and what RESET returns it to. */
  useSchemas(schemas: readonly string[]): void {
    this.#defaultSchemas = schemas;
    this.#names = { ...this.#names, schemas };
  }

  /** A dump of a schema leaves its materialized views empty, which says nothing of the database. */
  assumePopulated(): void {
    const { catalog } = this.#names;
    const views = catalog
      .all('table')
      .flatMap(({ materialized, ...table }) =>
        materialized ? { ...table, materialized: { ...materialized, populated: true } } : [],
      );
    this.#names = { ...this.#names, catalog: catalog.with(views) };
  }

  preparedNamed(name: string): Prepare {
    const prepared = this.#prepared.get(name);
    if (prepared) return prepared;
    throw new SqlError(SqlState.invalidSqlStatementName, `prepared statement "${name}" does not exist`);
  }

  /** Takes on what a statement would do to names. Any other effect of it is beside the point. */
  apply(statement: Statement): void {
    this.#followTransaction(statement);
    this.#followSession(statement);
    if (!isDdl(statement)) return;
    const { catalog } = planDdl(statement, {
      environment: this.environment,
      databaseName: null,
      inTransactionBlock: false,
      allocateOid: () => this.#nextOid++,
      needLock: () => {},
      hasPendingChecks: () => false,
      isInUse: () => false,
      describePrepared: (name) => this.#columnsOfPrepared(name),
    });
    const before = this.#names;
    this.#names = { ...before, catalog };
    if (this.#marks.length === 0) this.#commitSince(before);
  }

  #commitSince({ catalog }: Names): void {
    this.#names = { ...this.#names, catalog: committedCatalog(catalog, this.#names.catalog) };
  }

  #columnsOfPrepared(name: string): Column[] {
    const { outputs } = bindPrepared(this.preparedNamed(name), this.environment);
    return (outputs ?? []).map((output) => ({ ...output.column, name: output.name }));
  }

  #followTransaction(statement: Statement): void {
    if (statement.kind === 'begin' || statement.kind === 'savepoint') {
      this.#marks.push({ name: statement.kind === 'begin' ? null : statement.name, names: this.#names });
    } else if (statement.kind === 'commit' || statement.kind === 'rollback') {
      const start = this.#marks.at(0)?.names ?? this.#names;
      if (statement.kind === 'rollback') this.#names = start;
      else this.#commitSince(start);
      this.#marks = statement.chain ? [{ name: null, names: this.#names }] : [];
    } else if (statement.kind === 'rollbackTo' || statement.kind === 'release') {
      const index = this.#marks.findLastIndex(({ name }) => name === statement.name);
      if (index < 0) {
        const message = `savepoint "${statement.name}" does not exist`;
        throw new SqlError(SqlState.invalidSavepointSpecification, message);
      }
      if (statement.kind === 'rollbackTo') this.#names = this.#marks[index].names;
      this.#marks.length = statement.kind === 'rollbackTo' ? index + 1 : index;
    }
  }

  #followSession(statement: Statement): void {
    if (statement.kind === 'set' && statement.name === 'search_path') {
      this.#names = { ...this.#names, schemas: statement.values ?? this.#defaultSchemas };
    } else if (statement.kind === 'reset' && (statement.name ?? 'search_path') === 'search_path') {
      this.useSchemas(this.#defaultSchemas);
    } else if (statement.kind === 'prepare') {
      this.#prepared.set(statement.name, statement);
    } else if (statement.kind === 'deallocate') {
      if (statement.name === null) this.#prepared.clear();
      else this.#prepared.delete(statement.name);
    }
  }
}
