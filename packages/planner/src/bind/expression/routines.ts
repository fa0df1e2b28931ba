/** Presents a user's function as an entry like any built-in one. */
import { type Catalog, inputsOfRoutine, outputsOfRoutine, type Routine } from '@minisql/catalog';
import type { Call, SqlFunction } from '@minisql/functions';
import {
  ANYARRAY,
  ANYCOMPATIBLE,
  ANYELEMENT,
  NO_MODIFIER,
  recordOf,
  SqlArray,
  type SqlType,
  type Task,
  type Value,
} from '@minisql/types';

/** How compiled code runs a user's function. */
export interface RoutineContext {
  /** Gives the rows of a function that returns a set, and otherwise its one result. */
  callRoutine(routine: Routine, args: readonly Value[], call: Call<unknown>): Task<readonly Value[]>;
}

export function resultTypeOfRoutine(routine: Routine, catalog: Catalog): SqlType {
  const outputs = outputsOfRoutine(routine);
  if (outputs.length < (routine.procedure ? 1 : 2)) return catalog.type(routine.returns);
  return recordOf(
    outputs.map(({ name, type }, index) => ({
      name: name ?? `column${index + 1}`,
      type: catalog.type(type),
      modifier: NO_MODIFIER,
    })),
  );
}

export function functionOfRoutine(routine: Routine, catalog: Catalog): SqlFunction {
  const inputs = inputsOfRoutine(routine);
  const fixed = inputs.filter(({ mode }) => mode !== 'variadic');
  const rest = fixed.length < inputs.length ? catalog.type(inputs[fixed.length].type) : undefined;
  const outputs = outputsOfRoutine(routine);
  const signature = {
    oid: routine.oid,
    name: routine.name,
    parameters: fixed.map(({ type }) => catalog.type(type)),
    parameterNames: inputs.map(({ name }) => name ?? ''),
    variadic: rest && (rest.element ?? (rest === ANYARRAY ? ANYELEMENT : ANYCOMPATIBLE)),
    returns: resultTypeOfRoutine(routine, catalog),
    resultName: (outputs.length === 1 && outputs[0].name) || undefined,
    volatility: routine.volatility,
    strict: routine.strict,
  };
  function run(call: Call<RoutineContext>, packed: unknown[]): Task<readonly Value[]> {
    if (!rest) return call.context.callRoutine(routine, packed as Value[], call);
    const args = packed.map((arg, index) =>
      index === fixed.length && arg !== null ? SqlArray.of(arg as Value[]) : (arg as Value),
    );
    return call.context.callRoutine(routine, args, call);
  }
  if (routine.returnsSet) return { ...signature, kind: 'set', rowsTask: (call, ...args) => run(call, args) };
  return {
    ...signature,
    kind: 'scalar',
    *runTask(call, ...args) {
      return (yield* run(call, args))[0];
    },
  };
}
