// Writes PostgreSQL's outcomes into transcripts, or with --check fails if they differ from those written.
// usage: POSTGRES_URL=postgres://… node scripts/record-sql.mjs [--check] FILE.sql...
import { readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import pg from 'pg';
import { replay } from '../packages/engine/test/support/transcript.mjs';

const { values: options, positionals: files } = parseArgs({
  allowPositionals: true,
  options: { check: { type: 'boolean' } },
});
if (!process.env.POSTGRES_URL) {
  console.error(
    'POSTGRES_URL must name a scratch PostgreSQL 15 server with the C locale and the UTC time zone',
  );
  process.exit(2);
}

async function withClient(url, work) {
  const client = new pg.Client({ connectionString: String(url), types: { getTypeParser: () => String } });
  await client.connect();
  try {
    return await work(client);
  } finally {
    await client.end();
  }
}

const scratchName = `transcript_${process.pid}`;
const scratchUrl = Object.assign(new URL(process.env.POSTGRES_URL), { pathname: scratchName });

await withClient(process.env.POSTGRES_URL, async (admin) => {
  for (const file of files) {
    const written = readFileSync(file, 'utf8');
    await admin.query(`CREATE DATABASE ${scratchName}`);
    const recorded = await withClient(scratchUrl, (client) =>
      replay(written, (text) => client.query({ text, rowMode: 'array' })),
    );
    await admin.query(`DROP DATABASE ${scratchName}`);
    if (!options.check) {
      writeFileSync(file, recorded);
    } else if (recorded !== written) {
      console.error(`${file} is not what PostgreSQL answers`);
      process.exitCode = 1;
    }
  }
});
