import { SqlError, SqlState } from '@minisql/errors';
import { encodeBase64, hashSync } from 'bcryptjs';
import { randomBytes } from './random.js';

/** Each step doubles the work, which cannot pause. This one takes about a second. */
const MAX_COST = 14;
const SALT_BYTES = 16;
const SETTING = /^\$2a\$(0[4-9]|[12]\d|3[01])\$[./A-Za-z0-9]{22}/;

export function bcryptSalt(cost: number): string {
  return `$2a$${String(cost).padStart(2, '0')}$${encodeBase64(randomBytes(SALT_BYTES), SALT_BYTES)}`;
}

/** `setting` is a salt, or an earlier hash to check the password against. */
export function bcrypt(password: string, setting: string): string {
  const match = SETTING.exec(setting);
  if (match === null) throw new SqlError(SqlState.invalidParameterValue, 'invalid salt');
  if (Number(match[1]) > MAX_COST) {
    throw new SqlError(
      SqlState.programLimitExceeded,
      `bcrypt cost ${match[1]} is above the limit of ${MAX_COST}`,
    );
  }
  return hashSync(password, match[0]);
}
