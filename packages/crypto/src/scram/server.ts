import { assert } from '@minisql/errors';
import { fromBase64, toBase64 } from '../base64.js';
import { digest, hmac, secretsEqual } from '../hashes.js';
import { KEY_BYTES, maskKey } from './keys.js';
import { createNonce, malformedMessage, readMessage } from './messages.js';
import { parseVerifier } from './verifier.js';

/** Without channel binding or an identity to act as. The user's name comes from the startup message. */
const CLIENT_FIRST = /^([ny],,)(n=[^,]*,r=([!-+\--~]+)(?:,.*)?)$/;
const CLIENT_FINAL = /^(c=([^,]+),r=([^,]+)(?:,.*)?),p=([^,]+)$/;

export interface ScramServerExchange {
  readonly serverFirst: string;
  /** Gives the server's final message, or null if the password is wrong. */
  finish(clientFinal: string): string | null;
}

/** Answers a client's first message. A malformed message, here or in `finish`, throws 08P01. */
export function startScramServer(
  verifierText: string,
  clientFirst: string,
  serverNonce: string = createNonce(),
): ScramServerExchange {
  const verifier = parseVerifier(verifierText);
  assert(verifier !== null, 'a SCRAM verifier');
  const [header, clientFirstBare, clientNonce] = readMessage('client-first', CLIENT_FIRST, clientFirst);
  const nonce = clientNonce + serverNonce;
  const serverFirst = `r=${nonce},s=${toBase64(verifier.salt)},i=${verifier.iterations}`;
  return {
    serverFirst,
    finish(clientFinal) {
      const [withoutProof, binding, echoedNonce, proofText] = readMessage(
        'client-final',
        CLIENT_FINAL,
        clientFinal,
      );
      if (binding !== btoa(header)) throw malformedMessage('The channel binding does not match.');
      if (echoedNonce !== nonce) throw malformedMessage('The nonce does not match.');
      const proof = fromBase64(proofText);
      if (proof?.length !== KEY_BYTES) throw malformedMessage('The proof is malformed.');
      const transcript = `${clientFirstBare},${serverFirst},${withoutProof}`;
      const clientKey = maskKey(proof, verifier.storedKey, transcript);
      if (!secretsEqual(digest('sha256', clientKey), verifier.storedKey)) return null;
      return `v=${toBase64(hmac('sha256', verifier.serverKey, transcript))}`;
    },
  };
}
