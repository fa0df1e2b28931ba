import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { format, parse, SqlError } from '@minisql/parser';

const { statements, errors } = parse('select a from t; selct 2');
assert.equal(format(statements), 'SELECT a\nFROM t;');
assert.ok(errors[0] instanceof SqlError);
assert.deepEqual(
  readdirSync('node_modules').filter((name) => !name.startsWith('.')),
  ['@minisql'],
);
console.log('The parser runs with no other library.');
