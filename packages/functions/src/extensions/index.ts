import type { SqlFunction } from '../definition.js';
import { citextFunctions } from './citext.js';
import { trigramFunctions } from './pg-trgm.js';
import { pgcryptoFunctions } from './pgcrypto.js';
import { uuidOsspFunctions } from './uuid-ossp.js';

const functionsByExtension: Readonly<Record<string, readonly SqlFunction[]>> = {
  citext: citextFunctions,
  pg_trgm: trigramFunctions,
  pgcrypto: pgcryptoFunctions,
  'uuid-ossp': uuidOsspFunctions,
};

export const extensionFunctions: readonly SqlFunction[] = Object.entries(functionsByExtension).flatMap(
  ([extension, functions]) => functions.map((entry) => ({ ...entry, extension })),
);
