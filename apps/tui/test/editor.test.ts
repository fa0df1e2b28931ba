import { expect, test } from 'vitest';
import { Editor } from '../src/editor/editor.js';
import { isReadyToRun } from '../src/editor/readiness.js';

// The bar is the cursor.
test.each([
  ['one two|', 'meta-b ctrl-k ctrl-a ctrl-y', 'two|one '],
  ['a.b c.d|', 'ctrl-w meta-backspace ctrl-y', 'a.b c.d|'],
  ['|one two', 'meta-u meta-c', 'ONE Two|'],
  ['ab|', 'ctrl-t', 'ba|'],
  ['one|\ntwo', 'ctrl-k', 'one|two'],
  ['one\ntw|o', 'ctrl-u', 'one\n|o'],
  ['long line\nab|', 'up', 'lo|ng line\nab'],
  ['long li|ne\nab', 'down', 'long line\nab|'],
  ['a👨‍👩‍👧|b', 'backspace', 'a|b'],
  ['|', 'backspace delete left ctrl-t ctrl-w ctrl-k down', '|'],
  ['one two|', 'ctrl-w ctrl-u ctrl-_', 'one |'],
  ['new|', 'up up up', 'first|'],
  ['new|', 'up backspace ctrl-p down', 'second\nentr|'],
  ['new|', 'up down', 'new|'],
])('%j and %s give %j', (before, keys, after) => {
  const editor = new Editor(['first', 'second\nentry']);
  editor.change({ text: before.replace('|', ''), cursor: before.indexOf('|') });
  for (const name of keys.split(' ')) editor.press({ name, text: '' });
  const { text, cursor } = editor.draft;
  expect(`${text.slice(0, cursor)}|${text.slice(cursor)}`).toBe(after);
});

test.each([
  ['select 1; -- done', true],
  ['select 1; select', false],
  ["select ';", false],
  ['select 1 /* ; */', false],
  ['do $x$ begin null;', false],
  [".import it's.csv", true],
  ['select 1;\n.tables', true],
  ['select 1 +\n.5', false],
  ['copy t from stdin;\n1', false],
  ["copy t from stdin;\nit's\n\\.", true],
])('%j is ready to run: %s', (input, expected) => {
  expect(isReadyToRun(input)).toBe(expected);
});
