// Bundles page.mjs as a user's bundler would, with no polyfill, and opens it in headless Chromium.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { build } from 'esbuild';
import { open, serve } from 'minisql';

const TIMEOUT_MS = 120_000;

const PAGE = `<!doctype html><meta charset="utf-8">
<script>onerror = (error) => fetch('/outcome', { method: 'POST', body: JSON.stringify({ error }) });</script>
<script type="module" src="/page.js"></script>`;

const { outputFiles } = await build({
  entryPoints: [join(import.meta.dirname, 'page.mjs')],
  nodePaths: [join(import.meta.dirname, '../../apps/cli/node_modules')],
  bundle: true,
  minify: true,
  format: 'esm',
  platform: 'browser',
  write: false,
});

const site = createServer(async (request, response) => {
  if (request.url === '/outcome') site.emit('outcome', await json(request));
  const isScript = request.url === '/page.js';
  response.setHeader('content-type', isScript ? 'text/javascript' : 'text/html');
  response.end(isScript ? outputFiles[0].contents : PAGE);
});
await once(site.listen(0, '127.0.0.1'), 'listening');
const origin = `http://127.0.0.1:${site.address().port}`;

const db = await open();
await db.query("CREATE TABLE greetings AS SELECT 1 AS id, 'héllo' AS text");
const server = await serve(db, { password: 'secret', allowOrigins: [origin] });

const profile = await mkdtemp(join(tmpdir(), 'minisql-browser-'));
const flags = [
  '--headless',
  '--no-sandbox',
  '--disable-gpu',
  '--disable-background-networking',
  '--disable-component-update',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  `--user-data-dir=${profile}`,
];
const browser = spawn('chromium', [...flags, `${origin}/?server=${server.url}`], {
  stdio: ['ignore', 'ignore', 'pipe'],
});
browser.stderr.resume();
// The pipe closes once its child processes, which also write to the profile, have ended too.
const exited = once(browser, 'close');
try {
  const [outcome] = await once(site, 'outcome', { signal: AbortSignal.timeout(TIMEOUT_MS) });
  const expected = {
    local: [{ sum: 5_000_050_000, hash: 'd41d8cd98f00b204e9800998ecf8427e', length: 36 }],
    remote: [{ text: 'héllo' }],
    formatted: 'SELECT 1;',
    file: '0A000',
  };
  assert.deepEqual(outcome, { packages: expected, root: expected });
  console.log('In Chromium, a page queried the engine in memory and a server.');
} finally {
  browser.kill();
  await exited;
  await server.close();
  site.close();
  await rm(profile, { recursive: true, force: true, maxRetries: 10 });
}
