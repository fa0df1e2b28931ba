import { basename, extname } from 'node:path';
import { quoteIdentifier, tokenize, truncateIdentifier } from '@minisql/lexer';
import { distinctName } from '../distinct-name.js';

/** PostgreSQL gives every table these columns, so a dump with one of them would not load there. */
const SYSTEM_COLUMN = /^(?:[xc](?:min|max)|ctid|tableoid)$/;

/** `Unit Price (€)` and `unitPrice` give `unit_price`. The result is empty if `text` has no letter or digit. */
export function snakeCase(text: string): string {
  const words = text
    .normalize('NFC')
    .replace(/['’]/g, '')
    .replace(/(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu, ' ')
    .toLowerCase()
    .match(/[\p{L}\p{M}\p{N}]+/gu);
  const name = words?.join('_') ?? '';
  return truncateIdentifier(/^\d/.test(name) ? `_${name}` : name);
}

export function newColumnName(heading: string, taken: readonly string[]): string {
  const name = snakeCase(heading).replace(SYSTEM_COLUMN, '$&_') || `column_${taken.length + 1}`;
  return distinctName(name, taken);
}

/** The table's name as SQL. One that is not written as SQL would write it is taken letter for letter. */
export function tableName(given: string | undefined, fileName: string): string {
  if (given === undefined)
    return quoteIdentifier(snakeCase(basename(fileName, extname(fileName))) || 'imported');
  const tokens = tokenize(given, { tolerant: true });
  const shape = tokens.map(({ kind, value }) =>
    kind === 'word' || kind === 'quotedName' ? 'n' : `(${value})`,
  );
  if (!['n', 'n(.)n'].includes(shape.join(''))) return quoteIdentifier(given);
  return tokens.map(({ kind, value }) => (kind === 'punctuation' ? value : quoteIdentifier(value))).join('');
}
