import { defineScalar, type ScalarFunction } from '@minisql/functions';
import { type Datum, NO_MODIFIER, recordOf, type SqlType, type Value } from '@minisql/types';
import type { SystemContext } from '../context.js';

type Held<Parameters extends readonly SqlType[]> = {
  -readonly [Index in keyof Parameters]: Parameters[Index] extends SqlType<infer T> ? T : never;
};

/** A strict, stable function that reads the catalog. `undefined` stands for null, as for an unknown OID. */
export function inquiry<const Parameters extends readonly SqlType[], Result extends Datum>(
  name: string,
  parameters: Parameters,
  returns: SqlType<Result>,
  answer: (context: SystemContext, ...args: Held<Parameters>) => NoInfer<Result> | null | undefined,
  defaults?: readonly Value[],
): ScalarFunction {
  return defineScalar<readonly SqlType[], Result, true, SystemContext>({
    name,
    parameters,
    defaults,
    returns,
    volatility: 'stable',
    runWith: ({ context }, ...args) => answer(context, ...(args as unknown as Held<Parameters>)) ?? null,
  });
}

/** The type of a function's rows. */
export function fields(types: Readonly<Record<string, SqlType>>): SqlType<readonly Value[]> {
  return recordOf(Object.entries(types).map(([name, type]) => ({ name, type, modifier: NO_MODIFIER })));
}
