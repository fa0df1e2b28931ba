import {
  bcrypt,
  bcryptSalt,
  digest,
  type HashAlgorithm,
  hmac,
  isHashAlgorithm,
  randomBytes,
} from '@minisql/crypto';
import { invalidParameter, notSupported, SqlError } from '@minisql/errors';
import { BYTEA, INT4, lowerText, type SqlType, TEXT } from '@minisql/types';
import { defineScalar, type SqlFunction } from '../definition.js';

const MAX_RANDOM_BYTES = 1024;
const DEFAULT_COST = 6;
const EXTERNAL_ROUTINE_INVOCATION_EXCEPTION = '39000';

function hashAlgorithm(name: string): HashAlgorithm {
  const key = lowerText(name).replace(/^sha-/, 'sha');
  if (isHashAlgorithm(key)) return key;
  throw invalidParameter(`Cannot use "${name}": No such hash algorithm`);
}

/** A cost of 0 asks for the default. */
function generateSalt(algorithm: string, cost: number): string {
  const key = lowerText(algorithm);
  if (['des', 'xdes', 'md5'].includes(key)) throw notSupported(`the password algorithm "${key}"`);
  if (key !== 'bf') throw invalidParameter('gen_salt: Unknown salt algorithm');
  if (cost !== 0 && (cost < 4 || cost > 31)) throw invalidParameter('gen_salt: Incorrect number of rounds');
  return bcryptSalt(cost === 0 ? DEFAULT_COST : cost);
}

function hashPassword(password: string, salt: string): string {
  if (salt.length < 2) throw invalidParameter('invalid salt');
  if (!salt.startsWith('$2a$')) throw notSupported('a password algorithm other than "bf"');
  return bcrypt(password, salt);
}

function generateBytes(count: number): Uint8Array {
  if (count >= 1 && count <= MAX_RANDOM_BYTES) return randomBytes(count);
  throw new SqlError(EXTERNAL_ROUTINE_INVOCATION_EXCEPTION, 'Length not in range');
}

const hashedTypes: readonly SqlType<string | Uint8Array>[] = [TEXT, BYTEA];

export const pgcryptoFunctions: readonly SqlFunction[] = [
  ...hashedTypes.flatMap((type) => [
    defineScalar({
      name: 'digest',
      parameters: [type, TEXT],
      returns: BYTEA,
      run: (data, algorithm) => digest(hashAlgorithm(algorithm), data),
    }),
    defineScalar({
      name: 'hmac',
      parameters: [type, type, TEXT],
      returns: BYTEA,
      run: (data, key, algorithm) => hmac(hashAlgorithm(algorithm), key, data),
    }),
  ]),
  defineScalar({ name: 'crypt', parameters: [TEXT, TEXT], returns: TEXT, run: hashPassword }),
  defineScalar({
    name: 'gen_salt',
    parameters: [TEXT, INT4],
    defaults: [0],
    returns: TEXT,
    volatility: 'volatile',
    run: generateSalt,
  }),
  defineScalar({
    name: 'gen_random_bytes',
    parameters: [INT4],
    returns: BYTEA,
    volatility: 'volatile',
    run: generateBytes,
  }),
];
