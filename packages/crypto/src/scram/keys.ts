/** The key derivation of RFC 5802, which both ends share. */
import { pbkdf2 } from '@noble/hashes/pbkdf2';
import { sha256 } from '@noble/hashes/sha2';
import { digest, hmac } from '../hashes.js';

export const KEY_BYTES = 32;

export type Keys = Readonly<{ clientKey: Uint8Array; storedKey: Uint8Array; serverKey: Uint8Array }>;

const UNUSUAL_SPACES = /[\u00a0\u1680\u2000-\u200b\u202f\u205f\u3000]/g;
const INVISIBLE = /\u00ad|\u034f|\u1806|[\u180b-\u180d]|\u200c|\u200d|\u2060|[\ufe00-\ufe0f]|\ufeff/g;
/** Emoji are newer than the Unicode 3.2 of SASLprep, which forbids what it does not know. */
const FORBIDDEN = /[\p{C}\p{Zl}\p{Zp}\ufffc\ufffd\u{1f000}-\u{1ffff}]/u;

/** SASLprep (RFC 4013) without its rule on bidirectional text. PostgreSQL uses a password that fails it as it is. */
function preparePassword(password: string): string {
  const mapped = password.replace(UNUSUAL_SPACES, ' ').replace(INVISIBLE, '');
  return mapped === '' || FORBIDDEN.test(mapped) ? password : mapped.normalize('NFKC');
}

export function deriveKeys(password: string, salt: Uint8Array, iterations: number): Keys {
  const salted = pbkdf2(sha256, preparePassword(password), salt, { c: iterations, dkLen: KEY_BYTES });
  const clientKey = hmac('sha256', salted, 'Client Key');
  return {
    clientKey,
    storedKey: digest('sha256', clientKey),
    serverKey: hmac('sha256', salted, 'Server Key'),
  };
}

/** Hides a client key behind the exchange's signature, or uncovers one so hidden. */
export function maskKey(key: Uint8Array, storedKey: Uint8Array, transcript: string): Uint8Array {
  return hmac('sha256', storedKey, transcript).map((byte, index) => byte ^ key[index]);
}
