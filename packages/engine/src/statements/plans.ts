/** Plans, and how long each holds. */
import type { Catalog } from '@minisql/catalog';
import { type CompiledStatement, compile } from '@minisql/executor';
import {
  type Environment,
  type PlannableStatement,
  type PlannedStatement,
  planStatement,
} from '@minisql/planner/internal';
import type { Integer, ObjectNames, ValueContext } from '@minisql/types';
import type { Session } from '../session/session.js';
import type { Settings } from '../settings/settings.js';
import { environmentOf } from './environment.js';
import type { ResultColumn } from './outcome.js';
import type { Parameters } from './parameters.js';
import type { ParsedStatement } from './statement-cache.js';

type Signature = Pick<Parameters, 'types' | 'variables'>;

/** Forks and sessions with other schemas or settings each need their own. */
const PLANS_PER_STATEMENT = 6;

/** A plan is made again once a table is this many times as large or as small, give or take some rows. */
const SIZE_FACTOR = 4;
const SIZE_SLACK = 24;

/** Notes what planning reads of the session. */
class WatchedContext implements ValueContext {
  readonly settingsRead = new Map<string, string>();
  hasReadTime = false;

  constructor(private watched: ValueContext | null) {}

  get transactionTime(): Integer {
    this.hasReadTime = true;
    return this.watched?.transactionTime ?? 0;
  }

  get objectNames(): ObjectNames | undefined {
    return this.watched?.objectNames;
  }

  setting(name: string): string {
    if (this.watched !== null) this.settingsRead.set(name, this.watched.setting(name));
    return this.settingsRead.get(name) ?? '';
  }

  /** A cached plan outlives its session, and must not keep that session's database in memory. */
  detach(): void {
    this.watched = null;
  }
}

function haveSameTypes(left: Signature['types'], right: Signature['types']): boolean {
  if (left === right) return true;
  if (left === undefined || right === undefined) return false;
  return left.length === right.length && left.every((type, index) => type === right[index]);
}

export class CachedPlan {
  readonly planned: PlannedStatement;
  readonly columns: readonly ResultColumn[] | null;
  readonly catalog: Catalog;
  /** Whether it neither writes nor locks rows. */
  readonly onlyReads: boolean;
  /** False if it has the time built in, as from `'now'`. */
  readonly isReusable: boolean;
  readonly #signature: Signature;
  readonly #user: string;
  readonly #temporarySchema: string | null;
  readonly #settingsRead: ReadonlyMap<string, string>;
  readonly #rowCounts: readonly number[];
  /** The last that were found to agree with `settingsRead`. */
  #settings: Settings;
  #compiled: CompiledStatement | null = null;

  constructor(
    session: Session,
    { types, variables }: Signature,
    plan: (environment: Environment) => PlannedStatement,
  ) {
    const context = new WatchedContext(session.context);
    context.setting('search_path');
    context.setting('minisql.optimizer');
    this.#signature = { types, variables };
    this.planned = plan({ ...environmentOf(session, this.#signature), context });
    context.detach();
    const { outputs, tables } = this.planned;
    this.columns =
      outputs?.map(({ name, column: { type, modifier }, origin }) => ({ name, type, modifier, origin })) ??
      null;
    this.catalog = session.catalog;
    this.onlyReads = tables.every(({ mode }) => mode === 'read');
    this.isReusable = !context.hasReadTime;
    this.#user = session.user;
    this.#temporarySchema = session.temporarySchema;
    this.#settingsRead = context.settingsRead;
    this.#settings = session.settings;
    this.#rowCounts = tables.map(({ table }) => session.engine.store.table(table.storageId).rowCount);
  }

  get compiled(): CompiledStatement {
    this.#compiled ??= compile(this.planned);
    return this.#compiled;
  }

  holdsFor(session: Session, { types, variables }: Signature): boolean {
    return (
      this.catalog === session.catalog &&
      this.#user === session.user &&
      this.#temporarySchema === session.temporarySchema &&
      this.#signature.variables === variables &&
      haveSameTypes(this.#signature.types, types) &&
      (this.#settings === session.settings || this.#agreesWith(session.settings)) &&
      this.#suitsSizes(session)
    );
  }

  #agreesWith(settings: Settings): boolean {
    for (const [name, value] of this.#settingsRead) if ((settings.get(name) ?? '') !== value) return false;
    this.#settings = settings;
    return true;
  }

  #suitsSizes({ engine: { store } }: Session): boolean {
    const { tables, command } = this.planned;
    if (command === 'INSERT' && tables.length === 1) return true;
    for (let index = 0; index < tables.length; index++) {
      const before = this.#rowCounts[index];
      const now = store.table(tables[index].table.storageId).rowCount;
      if (now > SIZE_FACTOR * before + SIZE_SLACK || before > SIZE_FACTOR * now + SIZE_SLACK) return false;
    }
    return true;
  }
}

/** The plan of a query or a write under the session's catalog, from the cache if one holds. */
export function planOf(session: Session, { ast, plans }: ParsedStatement, signature: Signature): CachedPlan {
  for (let index = 0; index < plans.length; index++) {
    if (plans[index].holdsFor(session, signature)) return plans[index];
  }
  const plan = new CachedPlan(session, signature, (environment) =>
    planStatement(ast as PlannableStatement, environment),
  );
  if (plan.isReusable && plans.unshift(plan) > PLANS_PER_STATEMENT) plans.pop();
  return plan;
}
