import { BYTEA } from '../bytea/index.js';
import type { SqlType } from '../sql-type.js';
import { UUID } from '../uuid/index.js';
import { REGCONFIG } from './search.js';
import { CHAR } from './single-byte.js';
import { BPCHAR, CITEXT, NAME, TEXT, VARCHAR } from './strings.js';

export { textCasts } from './casts.js';
export * from './code-points.js';
export { internText } from './intern.js';
export * from './letter-case.js';
export * from './search.js';
export { byteToChar, CHAR } from './single-byte.js';
export * from './size-limit.js';
export * from './strings.js';
export * from './utf8.js';

export const textTypes: readonly SqlType[] = [
  TEXT,
  VARCHAR,
  BPCHAR,
  NAME,
  CHAR,
  CITEXT,
  BYTEA,
  UUID,
  REGCONFIG,
];
