import { Catalog, FIRST_USER_OID } from '@minisql/catalog';
import { notSupported } from '@minisql/errors';
import type { Statement } from '@minisql/parser';
import { defaultValueContext } from '@minisql/types';
import { isDdl, planDdl } from '../ddl/index.js';
import type { Environment } from '../environment.js';
import { builtins } from '../system/builtins.js';

/** A catalog and a search path that follow a script's statements, with no rows behind them. */
export class Sandbox {
  #catalog = Catalog.initial();
  #schemas: readonly string[] = ['public'];
  #nextOid = FIRST_USER_OID;

  get environment(): Environment {
    const searchPath = { schemas: this.#schemas, temporary: 'pg_temp_1' };
    return { catalog: this.#catalog, searchPath, builtins, context: defaultValueContext, optimize: false };
  }

  useSchema(name: string): void {
    this.#schemas = [name];
  }

  /** Takes on what a statement would do to names. Any other effect of it is beside the point. */
  apply(statement: Statement): void {
    if (statement.kind === 'set' && statement.name === 'search_path')
      this.#schemas = statement.values ?? ['public'];
    if (!isDdl(statement)) return;
    this.#catalog = planDdl(statement, {
      environment: this.environment,
      inTransactionBlock: false,
      allocateOid: () => this.#nextOid++,
      needLock: () => {},
      hasPendingChecks: () => false,
      isInUse: () => false,
      describePrepared() {
        throw notSupported('checking CREATE TABLE AS EXECUTE', statement.span);
      },
    }).catalog;
  }
}
