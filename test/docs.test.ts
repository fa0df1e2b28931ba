// Runs the examples of the manual and the README files. CONTRIBUTING.md gives the rules for writing them.
import { execFile } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { open } from '../packages/engine/dist/index.js';
import { splitStatements } from '../packages/lexer/dist/index.js';
import { packageFolders, root } from '../scripts/workspace.mjs';

const PAGES = ['.', 'docs', ...packageFolders].flatMap((folder) =>
  readdirSync(join(root, folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => join(folder, name)),
);

const textOf = (page: string) => readFileSync(join(root, page), 'utf8');

function examplesIn(page: string, language: string) {
  const blocks = textOf(page).matchAll(/^```(.*)\n([\s\S]*?)^```/gm);
  return [...blocks].flatMap(([, info, code]) => (info === language ? code : [])).join('\n');
}

const pagesWith = (language: string) => PAGES.filter((page) => examplesIn(page, language) !== '');

/** Makes the workspace's packages importable from `folder`, as if they and `minisql` were installed. */
function linkPackages(folder: string) {
  const modules = join(folder, 'node_modules');
  for (const name of ['@minisql', 'minisql']) mkdirSync(join(modules, name), { recursive: true });
  for (const each of packageFolders) symlinkSync(join(root, each), join(modules, '@minisql', basename(each)));
  symlinkSync(join(root, 'node_modules/pg'), join(modules, 'pg'));
  const entries = { '.': 'cli', './parser': 'parser', './planner': 'planner', './pg': 'pg' };
  const exports = {};
  for (const [subpath, name] of Object.entries(entries)) {
    exports[subpath] = `./${name}.mjs`;
    writeFileSync(join(modules, 'minisql', `${name}.mjs`), `export * from '@minisql/${name}';`);
  }
  writeFileSync(join(modules, 'minisql/package.json'), JSON.stringify({ exports }));
}

let scratch: string;
beforeAll(() => {
  scratch = mkdtempSync(join(tmpdir(), 'minisql-docs-'));
  linkPackages(scratch);
});
afterAll(() => rmSync(scratch, { recursive: true }));

test.concurrent.each(pagesWith('js'))('the JavaScript of %s runs, and gives what it says', async (page) => {
  const program = examplesIn(page, 'js').replace(/^(.+); \/\/ => (.+)$/gm, 'assertExample($1, $2);');
  const cwd = mkdtempSync(join(scratch, 'page-'));
  const header = "import { deepStrictEqual as assertExample } from 'node:assert';\n";
  writeFileSync(join(cwd, 'example.mjs'), header + program);
  await promisify(execFile)(process.execPath, ['example.mjs'], { cwd, timeout: 50_000 });
});

test.each(pagesWith('sql'))('the SQL of %s runs, or fails as it says', async (page) => {
  const script = examplesIn(page, 'sql');
  const db = await open();
  for (const { text, next } of splitStatements(script)) {
    const expected = /^\s*-- ERROR (\w{5})/.exec(script.slice(next))?.[1];
    const error = await db.query(text).then(
      () => null,
      (thrown) => thrown,
    );
    expect(error?.code, `${text}\n${error?.message}`).toBe(expected);
  }
  await db.close();
});

test('links between pages lead to files that exist', () => {
  const broken = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!\w+:|#)([\w./-]+)(?:#[\w-]*)?\)/g)]
      .filter(([, target]) => !existsSync(join(root, dirname(page), target)))
      .map(([, target]) => `${page}: ${target}`),
  );
  expect(broken).toEqual([]);
});
