import { type Call, defineScalar, type SqlFunction } from '@minisql/functions';
import { BOOLEAN, INT4, INT8, type SqlType, VOID } from '@minisql/types';
import type { AdvisoryLock, SessionContext } from './context.js';

type SessionCall = Call<SessionContext>;

/** One bigint and a pair of integers never name the same lock. */
const KEYS: readonly (readonly SqlType[])[] = [[INT8], [INT4, INT4]];

function functionsFor(
  parameters: readonly SqlType[],
  mode: AdvisoryLock['mode'],
  scope: AdvisoryLock['scope'],
): SqlFunction[] {
  const suffix = mode === 'share' ? '_shared' : '';
  const stem = `advisory_${scope === 'transaction' ? 'xact_' : ''}lock${suffix}`;
  const common = { parameters, volatility: 'volatile' } as const;
  const lockOf = (key: readonly unknown[]): AdvisoryLock => ({ key: key.join(), mode, scope });
  const take = defineScalar({
    ...common,
    name: `pg_${stem}`,
    returns: VOID,
    *runTask({ context }: SessionCall, ...key) {
      yield* context.lock(lockOf(key));
      return '';
    },
  });
  const attempt = defineScalar({
    ...common,
    name: `pg_try_${stem}`,
    returns: BOOLEAN,
    runWith: ({ context }: SessionCall, ...key) => context.tryLock(lockOf(key)),
  });
  const release = defineScalar({
    ...common,
    name: `pg_advisory_unlock${suffix}`,
    returns: BOOLEAN,
    runWith: ({ context }: SessionCall, ...key) => context.unlock(lockOf(key)),
  });
  return scope === 'session' ? [take, attempt, release] : [take, attempt];
}

export const advisoryLockFunctions: readonly SqlFunction[] = [
  ...KEYS.flatMap((key) =>
    (['exclusive', 'share'] as const).flatMap((mode) => [
      ...functionsFor(key, mode, 'session'),
      ...functionsFor(key, mode, 'transaction'),
    ]),
  ),
  defineScalar({
    name: 'pg_advisory_unlock_all',
    parameters: [],
    returns: VOID,
    volatility: 'volatile',
    runWith({ context }: SessionCall) {
      context.unlockAll();
      return '';
    },
  }),
];
