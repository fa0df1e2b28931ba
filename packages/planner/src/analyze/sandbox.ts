import { Catalog, FIRST_USER_OID } from '@minisql/catalog';
import { notSupported, SqlError, SqlState } from '@minisql/errors';
import type { Execute, Prepare, Statement } from '@minisql/parser';
import { defaultValueContext } from '@minisql/types';
import { isDdl, planDdl } from '../ddl/index.js';
import type { Environment } from '../environment.js';
import { builtins } from '../system/builtins.js';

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

  preparedFor({ name, span }: Execute): Prepare {
    const prepared = this.#prepared.get(name);
    if (prepared) return prepared;
    throw new SqlError(SqlState.invalidSqlStatementName, `prepared statement "${name}" does not exist`, { span });
  }

  /** Takes on what a statement would do to names. Any other effect of it is beside the point. */
  apply(statement: Statement): void {
    this.#followTransaction(statement);
    this.#followSession(statement);
    if (!isDdl(statement)) return;
    const { catalog } = planDdl(statement, {
      environment: this.environment,
      inTransactionBlock: false,
      allocateOid: () => this.#nextOid++,
      needLock: () => {},
      hasPendingChecks: () => false,
      isInUse: () => false,
      describePrepared() {
        throw notSupported('checking CREATE TABLE AS EXECUTE', statement.span);
      },
    });
    this.#names = { ...this.#names, catalog };
  }

  #followTransaction(statement: Statement): void {
    if (statement.kind === 'begin' || statement.kind === 'savepoint') {
      this.#marks.push({ name: statement.kind === 'begin' ? null : statement.name, names: this.#names });
    } else if (statement.kind === 'commit' || statement.kind === 'rollback') {
      if (statement.kind === 'rollback') this.#names = this.#marks.at(0)?.names ?? this.#names;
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
