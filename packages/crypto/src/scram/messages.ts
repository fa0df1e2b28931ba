import { SqlError, SqlState } from '@minisql/errors';
import { toBase64 } from '../base64.js';
import { randomBytes } from '../random.js';

export const SCRAM_MECHANISM = 'SCRAM-SHA-256';

export function createNonce(): string {
  return toBase64(randomBytes(18));
}

export function malformedMessage(detail: string): SqlError {
  return new SqlError(SqlState.protocolViolation, 'malformed SCRAM message', { detail });
}

/** Gives the groups of `shape`. The error never quotes the message, which may hold a proof. */
export function readMessage(name: string, shape: RegExp, message: string): string[] {
  const match = shape.exec(message);
  if (match === null) throw malformedMessage(`Expected a ${name} message.`);
  return match.slice(1);
}
