// Writes app.db and app.db-wal. Run it only to add what a new type or kind of object stores, and only while
// the test passes with the old files.
import { copyFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { open } from '@minisql/engine';

const here = (name) => join(import.meta.dirname, name);
const folder = mkdtempSync(join(tmpdir(), 'minisql-'));

for (const script of ['database.sql', 'log.sql']) {
  const database = await open(join(folder, 'app.db'));
  await database.exec(readFileSync(here(script), 'utf8'));
  if (script === 'log.sql')
    for (const name of ['app.db', 'app.db-wal']) copyFileSync(join(folder, name), here(name));
  await database.close();
}
rmSync(folder, { recursive: true });
