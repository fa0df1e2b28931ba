import { readdir } from 'node:fs/promises';
import { expandHome } from '../commands/arguments.js';
import { COMMANDS, findCommand } from '../commands/registry.js';
import { type Draft, draftOf } from '../editor/draft.js';
import { isCommand } from '../shell/statements.js';
import { type Candidate, type Completion, completeSql, matching, needsSchema } from './complete-sql.js';
import { findPlace } from './place.js';
import { EMPTY_SCHEMA, type Schema } from './schema.js';

type SchemaSource = () => Promise<Schema>;

const NO_COMPLETION: Completion = { start: 0, end: 0, candidates: [] };

async function filesBeside(prefix: string): Promise<Candidate[]> {
  const folder = prefix.slice(0, prefix.lastIndexOf('/') + 1);
  const entries = await readdir(expandHome(folder) || '.', { withFileTypes: true }).catch(() => []);
  return entries
    .filter((entry) => !entry.name.startsWith('.') || prefix.startsWith(`${folder}.`))
    .map((entry) => {
      const name = folder + entry.name + (entry.isDirectory() ? '/' : '');
      const text = /\s/.test(name) ? `"${name}${entry.isDirectory() ? '' : '"'}` : name;
      return { name, text, detail: entry.isDirectory() ? 'folder' : 'file' };
    });
}

async function completeStatement(draft: Draft, schema: SchemaSource): Promise<Completion> {
  const place = findPlace(draft);
  if (place === null) return NO_COMPLETION;
  return completeSql(draft.text, place, needsSchema(place) ? await schema() : EMPTY_SCHEMA);
}

async function completeCommand(typed: string, schema: SchemaSource): Promise<Completion> {
  const [, lead = '', name = '', argument] = /^(\s*)(\S+)(?:\s+(.*))?$/s.exec(typed) ?? [];
  const end = typed.length;
  if (argument === undefined) {
    const names = COMMANDS.flatMap(({ name, aliases = [], usage, summary }) =>
      [name, ...aliases].map((word) => ({
        name: word,
        text: usage === '' ? word : `${word} `,
        detail: summary,
      })),
    );
    return { start: lead.length, end, candidates: matching(names, name) };
  }
  const start = end - argument.length;
  const completes = findCommand(name)?.completes ?? [];
  if (completes === 'tables') {
    const { candidates } = await completeStatement(draftOf(`TABLE ${argument}`), schema);
    const afterSchema = argument.lastIndexOf('.') + 1;
    return { start: start + afterSchema, end, candidates };
  }
  const prefix = argument.replace(/^"/, '');
  const candidates =
    completes === 'files'
      ? await filesBeside(prefix)
      : completes.map((word) => ({ name: word, text: word, detail: '' }));
  return { start, end, candidates: matching(candidates, prefix) };
}

/** What Tab offers at the cursor. The schema is asked for only where a name of it could stand. */
export function complete(draft: Draft, schema: SchemaSource): Promise<Completion> {
  const typed = draft.text.slice(0, draft.cursor);
  return isCommand(typed) ? completeCommand(typed, schema) : completeStatement(draft, schema);
}
