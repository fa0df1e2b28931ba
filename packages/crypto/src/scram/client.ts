import { SqlError, SqlState } from '@minisql/errors';
import { fromBase64, toBase64 } from '../base64.js';
import { hmac, secretsEqual } from '../hashes.js';
import { deriveKeys, maskKey } from './keys.js';
import { createNonce, malformedMessage, readMessage } from './messages.js';

const HEADER = 'n,,';
const SERVER_FIRST = /^r=([^,]+),s=([^,]+),i=([1-9]\d*)(?:,.*)?$/;
const SERVER_FINAL = /^v=([^,]+)(?:,.*)?$/;
/** A server could otherwise keep the client's thread busy for as long as it liked. */
const MAX_ITERATIONS = 1_000_000;

export interface ScramClientExchange {
  readonly clientFirst: string;
  /** Gives the client's final message. */
  respond(serverFirst: string): string;
  /** Throws unless the server has proved that it holds the password's verifier. */
  verify(serverFinal: string): void;
}

export function startScramClient(password: string, clientNonce: string = createNonce()): ScramClientExchange {
  const clientFirstBare = `n=,r=${clientNonce}`;
  let expectedSignature: Uint8Array | null = null;
  return {
    clientFirst: HEADER + clientFirstBare,
    respond(serverFirst) {
      const [nonce, saltText, iterations] = readMessage('server-first', SERVER_FIRST, serverFirst);
      if (!nonce.startsWith(clientNonce) || nonce === clientNonce) {
        throw malformedMessage("The server's nonce does not extend the client's.");
      }
      const salt = fromBase64(saltText);
      if (salt === null) throw malformedMessage('The salt is malformed.');
      if (Number(iterations) > MAX_ITERATIONS) {
        throw malformedMessage(`The server asks for more than ${MAX_ITERATIONS} iterations.`);
      }
      const keys = deriveKeys(password, salt, Number(iterations));
      const withoutProof = `c=${btoa(HEADER)},r=${nonce}`;
      const transcript = `${clientFirstBare},${serverFirst},${withoutProof}`;
      expectedSignature = hmac('sha256', keys.serverKey, transcript);
      return `${withoutProof},p=${toBase64(maskKey(keys.clientKey, keys.storedKey, transcript))}`;
    },
    verify(serverFinal) {
      const signature = fromBase64(readMessage('server-final', SERVER_FINAL, serverFinal)[0]);
      if (signature !== null && expectedSignature !== null && secretsEqual(expectedSignature, signature))
        return;
      throw new SqlError(
        SqlState.invalidAuthorizationSpecification,
        'the server did not prove that it knows the password',
      );
    },
  };
}
