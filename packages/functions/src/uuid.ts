import { randomBytes } from '@minisql/crypto';
import { UUID, uuidFromBytes } from '@minisql/types';
import { defineScalar, type ScalarFunction, type SqlFunction } from './definition.js';

/** Makes a UUID of the first 16 bytes, with the version and variant bits of RFC 4122. */
export function stampedUuid(source: Uint8Array, version: number): string {
  const bytes = source.slice(0, 16);
  bytes[6] = (bytes[6] & 0x0f) | (version << 4);
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  return uuidFromBytes(bytes);
}

export function randomUuidFunction(name: string): ScalarFunction {
  return defineScalar({
    name,
    parameters: [],
    returns: UUID,
    volatility: 'volatile',
    neverNull: true,
    run: () => stampedUuid(randomBytes(16), 4),
  });
}

export const uuidFunctions: readonly SqlFunction[] = [randomUuidFunction('gen_random_uuid')];
