/** Runs each program in docs/drivers.md. A line `expression; // => value` is an assertion. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { run } from './support/programs.js';

const ASSERTION = /^(.+); \/\/ => (.+)$/gm;

const fromRoot = (path: string): URL => new URL(`../../${path}`, import.meta.url);

const page = readFileSync(fromRoot('docs/drivers.md'), 'utf8');
const RECIPE = /^## ([^\n]+)\n\n```js no-run\n(.+?)```/gms;
const recipes = [...page.matchAll(RECIPE)].map(([, title, code]) => [title, code]);

test('every program on the page is found', () => {
  expect(recipes).toHaveLength(page.split('```js').length - 1);
});

test.each(recipes)('the recipe "%s" gives what it says', async (_, code) => {
  expect(code).toMatch(ASSERTION);
  const program = code
    .replace("from 'minisql'", `from '${fromRoot('apps/cli/dist/index.js')}'`)
    .replace("from 'minisql/pg'", `from '${fromRoot('apps/pg/dist/index.js')}'`)
    .replace(ASSERTION, 'deepStrictEqual($1, $2);');
  const input = `import { deepStrictEqual } from 'node:assert';\n${program}`;
  await run(process.execPath, ['--input-type=module'], { input, cwd: import.meta.dirname });
});
