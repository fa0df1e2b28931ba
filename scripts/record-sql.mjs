// Writes PostgreSQL's outcomes into transcripts, or with --check fails if they differ from those written.
// usage: POSTGRES_URL=postgres://… node scripts/record-sql.mjs [--check] FILE.sql...
import { readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { replay } from '../packages/engine/test/support/transcript.mjs';
import { withClient, withScratchDatabase } from './postgres.mjs';

const { values: options, positionals: files } = parseArgs({
  allowPositionals: true,
  options: { check: { type: 'boolean' } },
});

for (const file of files) {
  const written = readFileSync(file, 'utf8');
  const recorded = await withScratchDatabase((url) =>
    withClient(url, (client) => replay(written, (text) => client.query({ text, rowMode: 'array' }))),
  );
  if (!options.check) {
    writeFileSync(file, recorded);
  } else if (recorded !== written) {
    console.error(`${file} is not what PostgreSQL answers`);
    process.exitCode = 1;
  }
}
