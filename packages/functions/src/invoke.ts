import type { Value } from '@minisql/types';
import type { Call } from './context.js';
import type { ScalarFunction, Signature } from './definition.js';

/** Arguments as a function's code takes them, with the variadic ones in one array. */
function packArguments({ parameters, variadic }: Signature, values: readonly Value[]): unknown[] {
  return variadic ? [...values.slice(0, parameters.length), values.slice(parameters.length)] : [...values];
}

/** Calls a function that does not pause, outside compiled code. The caller has dealt with nulls. */
export function invokeScalar(callee: ScalarFunction, call: Call<unknown>, values: readonly Value[]): Value {
  const args = packArguments(callee, values);
  return (callee.run ? callee.run(...args) : callee.runWith?.(call as Call<never>, ...args)) ?? null;
}
