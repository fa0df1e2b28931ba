// The root's vitest runs this suite: see .ci/clients.
import { join } from 'node:path';

const built = (app) => join(import.meta.dirname, `../../apps/${app}/dist/index.js`);

export default {
  resolve: { alias: { 'minisql/pg': built('pg'), minisql: built('cli') } },
  test: {
    include: ['*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    server: { deps: { external: [/\/dist\//] } },
  },
};
