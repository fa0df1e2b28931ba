import { findPrepared, type Session } from '@minisql/engine/internal';
import { SqlError, SqlState } from '@minisql/errors';
import type { Bind, Parse, Target } from '@minisql/pgwire';
import { type SqlType, UNKNOWN } from '@minisql/types';
import type { SlowQueryLog } from '../slow-queries.js';
import { bindParameters, type Prepared } from './binding.js';
import type { Wire } from './wire.js';
import { type ResultLayout, WirePortal } from './wire-portal.js';

const UNNAMED = '';

/** Parse, Bind, Describe, Execute and Close. Named statements are the session's, so DEALLOCATE knows them too. */
export class ExtendedQueries {
  #unnamed: Prepared | null = null;
  readonly #portals = new Map<string, WirePortal>();

  constructor(
    private readonly wire: Wire,
    private readonly session: Session,
    private readonly slowQueries: SlowQueryLog,
  ) {}

  parse({ statement: name, sql, parameterOids }: Parse): void {
    const { session } = this;
    if (name === UNNAMED) this.#unnamed = null;
    const statement = session.parse(sql);
    const declaredTypes = parameterOids.map((oid) => this.#typeOf(oid));
    const { parameterTypes, columns } = session.describe(statement, declaredTypes);
    if (session.prepared.has(name)) {
      throw new SqlError(SqlState.duplicatePreparedStatement, `prepared statement "${name}" already exists`);
    }
    const prepareTime = name === UNNAMED ? session.statementTime : session.engine.clock();
    const prepared = { statement, parameterTypes, columns, prepareTime, isFromSql: false, declaredTypes };
    if (name === UNNAMED) this.#unnamed = prepared;
    else session.prepared.set(name, prepared);
    this.wire.writer.signal('parseComplete');
  }

  bind(message: Bind): void | Promise<void> {
    const { session, wire } = this;
    const { portal: name, resultFormats: formats } = message;
    const prepared = this.#statement(message.statement);
    const parameters = bindParameters(session, prepared, message);
    const replaced = this.#portals.get(name);
    if (replaced && name !== UNNAMED) {
      throw new SqlError(SqlState.duplicateCursor, `cursor "${name}" already exists`);
    }
    const layout = { columns: prepared.columns, formats };
    this.#portals.set(name, new WirePortal(wire, session, prepared.statement, parameters, layout));
    wire.writer.signal('bindComplete');
    return replaced?.close();
  }

  describe({ target, name }: Target): void {
    const { writer } = this.wire;
    if (target === 'statement')
      writer.parameterDescription(this.#statement(name).parameterTypes.map(({ oid }) => oid));
    const { columns, formats } =
      target === 'statement' ? { columns: this.#statement(name).columns, formats: [] } : this.#layoutOf(name);
    if (columns === null) writer.signal('noData');
    else writer.rowDescription(columns, formats);
  }

  execute(name: string, maxRows: number): void | Promise<void> {
    const portal = this.#portal(name);
    this.session.beginPipeline();
    const startTime = this.slowQueries.start();
    const finish = (): void => {
      this.slowQueries.finish(startTime, this.session, portal.statement.sql);
      this.forgetEndedPortals();
    };
    const sending = portal.send(maxRows);
    if (sending) return sending.then(() => portal.writeEnd()).finally(finish);
    portal.writeEnd();
    finish();
  }

  close({ target, name }: Target): void | Promise<void> {
    this.wire.writer.signal('closeComplete');
    if (target === 'portal') return this.#closePortal(name);
    if (name === UNNAMED) this.#unnamed = null;
    else this.session.prepared.delete(name);
  }

  /** A simple query takes the place of both the unnamed statement and the unnamed portal. */
  closeUnnamed(): void | Promise<void> {
    this.#unnamed = null;
    return this.#closePortal(UNNAMED);
  }

  /** Portals last as long as their transaction, which has by then stopped those that were running. */
  forgetEndedPortals(): void {
    if (this.session.transactions.current === null && this.#portals.size > 0) this.#portals.clear();
  }

  #closePortal(name: string): void | Promise<void> {
    const portal = this.#portals.get(name);
    this.#portals.delete(name);
    this.session.cursors.get(name)?.lose();
    return portal?.close();
  }

  #typeOf(oid: number): SqlType | undefined {
    if (oid === 0 || oid === UNKNOWN.oid) return undefined;
    this.session.transactions.current?.refreshCatalog();
    const type = this.session.catalog.typeWithOid(oid);
    if (type === undefined)
      throw new SqlError(SqlState.undefinedObject, `type with OID ${oid} does not exist`);
    return type;
  }

  #statement(name: string): Prepared {
    if (name !== UNNAMED) return findPrepared(this.session, name);
    if (this.#unnamed !== null) return this.#unnamed;
    throw new SqlError(SqlState.invalidSqlStatementName, 'unnamed prepared statement does not exist');
  }

  #portal(name: string): WirePortal {
    const portal = this.#portals.get(name);
    if (portal === undefined)
      throw new SqlError(SqlState.invalidCursorName, `portal "${name}" does not exist`);
    return portal;
  }

  /** Some drivers describe a cursor that DECLARE has made, and then FETCH from it. */
  #layoutOf(name: string): ResultLayout {
    const cursor = this.#portals.has(name) ? undefined : this.session.cursors.get(name);
    return cursor ? { columns: cursor.columns, formats: [] } : (this.#portal(name).layout as ResultLayout);
  }
}
