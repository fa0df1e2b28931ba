export { fromBase64, toBase64 } from './base64.js';
export { bcrypt, bcryptSalt } from './bcrypt.js';
export { digest, type HashAlgorithm, hmac, isHashAlgorithm, secretsEqual } from './hashes.js';
export { randomBytes } from './random.js';
export { type ScramClientExchange, startScramClient } from './scram/client.js';
export { SCRAM_MECHANISM } from './scram/messages.js';
export { type ScramServerExchange, startScramServer } from './scram/server.js';
export { createScramVerifier, isScramVerifier, mockScramVerifier } from './scram/verifier.js';
