import type { Catalog, Routine } from '@minisql/catalog';
import { notSupported, SqlError, SqlState } from '@minisql/errors';
import type { Execution, Firing } from '@minisql/executor';
import type { Call } from '@minisql/functions';
import type { CallProcedure, DoBlock } from '@minisql/parser';
import { parseBody, type Signature } from '@minisql/plpgsql';
import {
  RECORD,
  recordOf,
  type SqlRecord,
  type SqlType,
  type Task,
  TRIGGER,
  type Value,
  VOID,
  vectorOf,
} from '@minisql/types';
import type { Session } from '../session/session.js';
import { Outcome } from '../statements/outcome.js';
import type { Parameters } from '../statements/parameters.js';
import { runPlan } from '../statements/run-plan.js';
import {
  bodyOfRoutine,
  bodyOfTrigger,
  isInput,
  type ProceduralBody,
  proceduralBodyOf,
  typeContextOf,
} from './bodies.js';
import { CallStack } from './call-stack.js';
import { checkBody, placedWithin } from './check-body.js';
import { type CallRequest, ProceduralCall } from './procedural-call.js';
import { plannedCallOf } from './procedure-call.js';
import { settingsWithin, withSetClauses } from './set-clauses.js';
import { placeOfSqlFunction, runSqlFunction } from './sql-function.js';
import { SqlRunner } from './sql-runner.js';

/** The executor tells a user's function which statement is calling it. */
export type RoutineCall = Call<unknown> & Readonly<{ caller?: Execution }>;

type Arguments = Readonly<{ values: readonly Value[]; types: readonly SqlType[]; resultType: SqlType }>;

const BLOCK: Signature = {
  kind: 'block',
  name: 'inline_code_block',
  parameters: [],
  returnsSet: false,
  returnsVoid: true,
};

const WORDS = {
  before: 'BEFORE',
  after: 'AFTER',
  insteadOf: 'INSTEAD OF',
  insert: 'INSERT',
  update: 'UPDATE',
  delete: 'DELETE',
  truncate: 'TRUNCATE',
} as const;

/** In the order of a trigger function's first slots. */
function triggerValuesOf(firing: Firing, catalog: Catalog): Value[] {
  const { trigger, relation } = firing;
  const args = trigger.arguments;
  const about = [trigger.name, WORDS[trigger.timing], trigger.forEachRow ? 'ROW' : 'STATEMENT'];
  const table = [relation.oid, relation.name, relation.name, catalog.schemaOf(relation).name];
  return [
    firing.new,
    firing.old,
    WORDS[firing.event],
    ...about,
    ...table,
    args.length,
    args.length > 0 ? vectorOf(args) : null,
  ];
}

/** Every way in which a session comes to run a routine. */
export class Routines {
  readonly stack = new CallStack();
  #cursorCount = 0;

  constructor(private readonly session: Session) {}

  /** How many routines are running. A statement is never left suspended within one. */
  get depth(): number {
    return this.stack.calls.length;
  }

  get triggerDepth(): number {
    return this.stack.calls.filter(({ firing }) => firing !== null).length;
  }

  newCursorName(): string {
    return `<unnamed portal ${++this.#cursorCount}>`;
  }

  /** Gives the rows of a function that returns a set, and otherwise its one result. */
  callFunction(
    routine: Routine,
    values: readonly Value[],
    { argumentTypes, returnType, caller }: RoutineCall,
  ): Task<readonly Value[]> {
    if (routine.returns === TRIGGER.oid) {
      throw new SqlError(SqlState.featureNotSupported, 'trigger functions can only be called as triggers');
    }
    const args = { values, types: argumentTypes, resultType: returnType };
    if (routine.settings.length === 0) return this.#start(routine, args, caller ?? null, false);
    return withSetClauses(this.session, routine, () => this.#start(routine, args, caller ?? null, false));
  }

  *callTrigger(firing: Firing): Task<SqlRecord | null> {
    const { session } = this;
    const { catalog } = session;
    const { trigger, relation, caller } = firing;
    // A deferred trigger may have been dropped since its row was written.
    if (!catalog.object(trigger.oid)) return firing.new ?? firing.old;
    const routine = catalog.get('routine', trigger.routine);
    const resultType = catalog.type(relation.rowType);
    const request = {
      values: triggerValuesOf(firing, catalog),
      resultType,
      caller,
      firing,
      mayEndTransaction: false,
    };
    const start = (): Task<readonly Value[]> =>
      this.#startProcedural(
        bodyOfTrigger(session, routine, firing, resultType),
        new SqlRunner(session, routine.volatility === 'volatile', null),
        request,
      );
    const results = yield* routine.settings.length === 0 ? start() : withSetClauses(session, routine, start);
    return results[0] as SqlRecord | null;
  }

  *callProcedure(statement: CallProcedure, parameters: Parameters, outcome: Outcome): Task {
    const { session } = this;
    const { plan, procedure, columns } = plannedCallOf(session, statement, parameters);
    const evaluated = new Outcome();
    yield* runPlan(session, plan, parameters, evaluated);
    const args = {
      values: evaluated.rows[0].filter((_, position) => isInput(procedure.parameters[position])),
      types: plan.columns?.map(({ type }) => type) ?? [],
      resultType: columns ? recordOf(columns) : VOID,
    };
    const isPlain = procedure.settings.length === 0;
    const start = (): Task<readonly Value[]> =>
      this.#start(procedure, args, null, isPlain && !procedure.securityDefiner && this.#mayEndTransaction);
    const [row] = yield* isPlain ? start() : withSetClauses(session, procedure, start);
    if (columns)
      outcome.giveRows(columns, [columns.map((_, index) => (row as SqlRecord | null)?.[index] ?? null)]);
    outcome.finish('CALL');
  }

  /** `sql` is the text of the statement. */
  *runBlock({ language, body: text }: DoBlock, sql: string): Task {
    const { session } = this;
    const name = language?.toLowerCase() ?? 'plpgsql';
    if (name === 'sql' || name === 'c') throw notSupported(`inline code in language "${name}"`);
    if (name !== 'plpgsql') throw new SqlError(SqlState.undefinedObject, `language "${name}" does not exist`);
    let body: ProceduralBody;
    try {
      body = proceduralBodyOf(session, null, parseBody(text, BLOCK), typeContextOf(session, [], VOID));
    } catch (error) {
      throw placedWithin(error, text, sql, BLOCK.name);
    }
    const request = {
      values: [],
      resultType: VOID,
      caller: null,
      firing: null,
      mayEndTransaction: this.#mayEndTransaction,
    };
    yield* this.#startProcedural(body, new SqlRunner(session, true, null), request);
  }

  /** Checks a routine that a statement has just made or altered. */
  check(routine: Routine, sql: string, checksBody: boolean): void {
    const { session } = this;
    const outer = session.settings;
    session.settings = settingsWithin(routine, outer);
    try {
      if (checksBody) checkBody(session, routine, sql);
    } finally {
      session.settings = outer;
    }
  }

  get #mayEndTransaction(): boolean {
    return this.stack.calls.at(-1)?.mayEndTransaction ?? !this.session.transactions.isInBlock;
  }

  #start(
    routine: Routine,
    args: Arguments,
    caller: Execution | null,
    mayEndTransaction: boolean,
  ): Task<readonly Value[]> {
    const { session } = this;
    const { resultType } = args;
    const body = bodyOfRoutine(session, routine, args.types, resultType);
    const isVolatile = routine.volatility === 'volatile';
    const runner = new SqlRunner(session, isVolatile, isVolatile ? null : (caller?.snapshot ?? null));
    const values: Value[] = [];
    const types: SqlType[] = [];
    let inputCount = 0;
    for (let position = 0; position < routine.parameters.length; position++) {
      const isGiven = isInput(routine.parameters[position]);
      // A SQL body numbers only its inputs.
      if (!isGiven && body.language === 'sql') continue;
      const declared = body.types[position];
      types.push(
        isGiven && declared === RECORD ? args.types[routine.procedure ? position : inputCount] : declared,
      );
      values.push(isGiven ? args.values[inputCount++] : null);
    }
    if (body.language === 'plpgsql') {
      return this.#startProcedural(body, runner, {
        values,
        types,
        resultType,
        caller,
        firing: null,
        mayEndTransaction,
      });
    }
    const call = { caller, firing: null, mayEndTransaction: false, place: placeOfSqlFunction(routine) };
    return this.stack.run(call, runSqlFunction(session, body, runner, { values, types, resultType }));
  }

  #startProcedural(body: ProceduralBody, runner: SqlRunner, request: CallRequest): Task<readonly Value[]> {
    const call = new ProceduralCall(this.session, body, runner, request);
    return this.stack.run(call, call.activation.run());
  }
}
