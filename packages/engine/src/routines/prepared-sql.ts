/** The statements of a routine, with their plans. Nothing here refers to a session, since forks share it. */
import type { Table, Trigger, View } from '@minisql/catalog';
import { compileExpression, type ExpressionInput } from '@minisql/executor';
import { isPlannable, type SystemTable, type Variables } from '@minisql/planner/internal';
import { Bindings, type EmbeddedSql, parsePlainSql } from '@minisql/plpgsql';
import { recordOf, type SqlType, type Value } from '@minisql/types';
import type { Context } from '../session/context.js';
import type { Session } from '../session/session.js';
import { type CachedPlan, planOf } from '../statements/plans.js';
import { ParsedStatement } from '../statements/statement-cache.js';

const MAX_DYNAMIC_TEXTS = 64;
const MAX_DYNAMIC_LENGTH = 16 << 10;

/** What follows from a plan. */
export class PlanDetails {
  /** Null for a write without RETURNING. */
  readonly rowType: SqlType | null;
  #evaluate: ((input: ExpressionInput) => Value) | null | undefined;

  constructor(readonly plan: CachedPlan) {
    this.rowType = plan.columns && recordOf(plan.columns);
  }

  /** Null unless the statement is one value that needs no table and calls no routine. */
  get evaluate(): ((input: ExpressionInput) => Value) | null {
    if (this.#evaluate === undefined) {
      this.#evaluate = this.plan.columns?.length === 1 ? compileExpression(this.plan.planned) : null;
    }
    return this.#evaluate;
  }
}

/** A statement, for variables of certain types. */
export class PreparedSql {
  readonly statement: ParsedStatement;
  readonly isPlannable: boolean;
  readonly bindings: Bindings;
  readonly variables: Variables;
  #details: PlanDetails | null = null;

  constructor(
    readonly sql: EmbeddedSql,
    types: readonly SqlType[],
    { onConflict, tables }: Omit<Variables, 'find'>,
  ) {
    const bindings = new Bindings(sql, types);
    this.statement = new ParsedStatement(sql.text, sql.statement);
    this.isPlannable = isPlannable(sql.statement);
    this.bindings = bindings;
    this.variables = { find: (names) => bindings.find(names), onConflict, tables };
  }

  planFor(session: Session): CachedPlan {
    return planOf(session, this.statement, this);
  }

  detailsOf(plan: CachedPlan): PlanDetails {
    if (this.#details?.plan !== plan) this.#details = new PlanDetails(plan);
    return this.#details;
  }
}

export class PreparedBody {
  readonly #statements: (PreparedSql | undefined)[] = [];
  readonly #dynamic = new Map<string, readonly PreparedSql[]>();

  constructor(private readonly rules: Omit<Variables, 'find'>) {}

  prepare(sql: EmbeddedSql, types: readonly SqlType[]): PreparedSql {
    const known = this.#statements[sql.id];
    if (known?.bindings.holdFor(types)) return known;
    const prepared = new PreparedSql(sql, types, this.rules);
    this.#statements[sql.id] = prepared;
    return prepared;
  }

  /** For EXECUTE, which mostly meets the same few texts again. */
  prepareText(text: string, types: readonly SqlType[]): readonly PreparedSql[] {
    const key = `${types.length} ${text}`;
    const known = this.#dynamic.get(key);
    if (known?.every(({ bindings }) => bindings.holdFor(types))) return known;
    const names = types.map(() => null);
    const prepared = parsePlainSql(text, null, names).map((sql) => new PreparedSql(sql, types, this.rules));
    if (this.#dynamic.size === MAX_DYNAMIC_TEXTS) this.#dynamic.clear();
    if (text.length <= MAX_DYNAMIC_LENGTH) this.#dynamic.set(key, prepared);
    return prepared;
  }
}

/** The tables of a trigger's REFERENCING clause. Their rows are those of the call that reads them. */
export function transitionTablesOf(
  { oldTable, newTable }: Trigger,
  relation: Table | View,
  rowType: SqlType,
): SystemTable[] {
  const sides = [['old', oldTable] as const, ['new', newTable] as const];
  return sides.flatMap(([side, name]) => {
    if (name === null) return [];
    const scan: SystemTable['scan'] = (context) => {
      const rows = (context as Context).transition?.[side] ?? [];
      return { length: rows.length, cell: (row, position) => rows[row][position] };
    };
    return {
      kind: 'systemTable',
      oid: relation.oid,
      schema: 'pg_catalog',
      name,
      isView: false,
      columns: rowType.fields ?? [],
      scan,
    };
  });
}
