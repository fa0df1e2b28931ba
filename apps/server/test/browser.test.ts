import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { startServer, temporaryFolder } from './support/servers.js';

const pageFor = (url: string) => `
  import { connect } from '@minisql/client';
  const db = await connect(${JSON.stringify(url)}, { password: 'secret' });
  const { rows } = await db.query('SELECT $1::bytea || $1 AS bytes, $2::text AS text', [new Uint8Array([7]), 'é']);
  let streamed = 0;
  for await (const _ of db.stream('SELECT generate_series(1, 5000)')) streamed++;
  await db.close();
  console.log(JSON.stringify([[...rows[0].bytes], rows[0].text, streamed]));
`;

test('the client works when bundled for a browser, on the standard WebSocket and without Buffer', async () => {
  const { server } = await startServer({ password: 'secret' });
  const outfile = join(temporaryFolder(), 'page.mjs');
  await build({
    stdin: { contents: pageFor(server.url), resolveDir: import.meta.dirname },
    bundle: true,
    platform: 'browser',
    format: 'esm',
    define: { Buffer: 'undefined', process: 'undefined' },
    outfile,
  });
  const { stdout } = await promisify(execFile)(process.execPath, ['--experimental-websocket', outfile]);
  expect(JSON.parse(stdout)).toEqual([[7, 7], 'é', 5000]);
});
