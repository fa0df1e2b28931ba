/** A verifier is what a server keeps in a password's place, in the text form of pg_authid. */
import { fromBase64, toBase64 } from '../base64.js';
import { hmac } from '../hashes.js';
import { randomBytes } from '../random.js';
import { deriveKeys, KEY_BYTES } from './keys.js';
import { SCRAM_MECHANISM } from './messages.js';

const ITERATIONS = 4096;
const SALT_BYTES = 16;

export type Verifier = Readonly<{
  iterations: number;
  salt: Uint8Array;
  storedKey: Uint8Array;
  serverKey: Uint8Array;
}>;

function formatVerifier({ iterations, salt, storedKey, serverKey }: Verifier): string {
  return `${SCRAM_MECHANISM}$${iterations}:${toBase64(salt)}$${toBase64(storedKey)}:${toBase64(serverKey)}`;
}

export function parseVerifier(text: string): Verifier | null {
  const match = /^SCRAM-SHA-256\$([1-9]\d{0,8}):([^$]+)\$([^:]+):(.+)$/.exec(text);
  if (match === null) return null;
  const [salt, storedKey, serverKey] = match.slice(2).map(fromBase64);
  if (salt === null || storedKey?.length !== KEY_BYTES || serverKey?.length !== KEY_BYTES) return null;
  return { iterations: Number(match[1]), salt, storedKey, serverKey };
}

/** `CREATE USER … PASSWORD` stores such a text as it is. */
export function isScramVerifier(text: string): boolean {
  return parseVerifier(text) !== null;
}

export function createScramVerifier(password: string): string {
  const salt = randomBytes(SALT_BYTES);
  return formatVerifier({ iterations: ITERATIONS, salt, ...deriveKeys(password, salt, ITERATIONS) });
}

/**
 * Stands in for the verifier of an unknown user, and accepts no password. Like a real one, it shows the
 * same salt at every attempt, for as long as the server keeps its `secret`.
 */
export function mockScramVerifier(user: string, secret: Uint8Array): string {
  return formatVerifier({
    iterations: ITERATIONS,
    salt: hmac('sha256', secret, user).subarray(0, SALT_BYTES),
    storedKey: randomBytes(KEY_BYTES),
    serverKey: randomBytes(KEY_BYTES),
  });
}
