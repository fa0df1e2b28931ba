import { readFileSync } from 'node:fs';
import { splitStatements, tokenize } from '@minisql/lexer';
import { format, parse, parseStatements } from '@minisql/parser';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { shape } from './shape.js';

const RUNS = { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 2000) };
const TIMEOUT = 600_000;
const SAMPLES = splitStatements(readFileSync(new URL('statements.sql', import.meta.url), 'utf8')).map(
  ({ text }) => text,
);

function expectRoundTrip(statements: ReturnType<typeof parse>['statements']) {
  expect(shape(parseStatements(format(statements)))).toEqual(shape(statements));
}

test.each(SAMPLES)('%s', (sql) => {
  const statements = parseStatements(sql);
  expect(statements[0].kind).not.toBe('unsupported');
  expectRoundTrip(statements);
});

const LEAVES = ['a', '"Select"', 't.b', '1', '-2.5', "'it''s'", '$1', 'null', 'current_date'];

/** Each `_` takes a subtree in parentheses, so that any node can be the child of any other. */
const FORMS = [
  ...['or', 'and', '=', '<', '||', '+', '-', '*', '^', 'like', 'is distinct from', 'at time zone'].map(
    (operator) => `_ ${operator} _`,
  ),
  ...['not _', '- _', '@ _', '_ is null', '_::int', '_ collate "C"', '_[_]', '_.f', '_ between _ and _'],
  ...['_ in (_, _)', '_ + any (_)', '_ not in (select _)', 'position(_ in _)', 'case _ when _ then _ end'],
  ...['array[_]', 'f(_ order by _)', '(select _ from t join u on _ where _ union values (_) limit _)'],
];

function generate(choices: Iterator<number>, depth: number): string {
  const choice = choices.next().value;
  if (depth === 0 || choice % 5 === 0) return LEAVES[choice % LEAVES.length];
  return FORMS[choice % FORMS.length].replaceAll('_', () => `(${generate(choices, depth - 1)})`);
}

test('a generated tree formats to text that parses to the same tree', { timeout: TIMEOUT }, () => {
  const property = fc.property(fc.infiniteStream(fc.noBias(fc.nat())), (choices) => {
    const text = generate(choices, 3);
    expectRoundTrip(parseStatements(`select ${text}; create table t (a int default (${text}) not null)`));
  });
  fc.assert(property, { ...RUNS, numRuns: Math.ceil(RUNS.numRuns / 4) });
});

test('comments anywhere are all kept, and change no meaning', { timeout: TIMEOUT }, () => {
  const commentsOf = (sql: string) =>
    tokenize(sql)
      .filter(({ kind }) => kind === 'comment')
      .map(({ value }) => value);
  const gaps = fc.infiniteStream(fc.constantFrom(' ', ' ', ' -- #\n', ' /* # */ ', '\n-- #\n'));
  const property = fc.property(fc.constantFrom(...SAMPLES), gaps, (sample, gap) => {
    const sql = tokenize(sample)
      .map(({ start, end }) => sample.slice(start, end) + gap.next().value.replace('#', start))
      .join('');
    const { statements, errors } = parse(sql);
    expect(errors).toEqual([]);
    const formatted = format(statements);
    expect(shape(parseStatements(formatted))).toEqual(shape(parseStatements(sql)));
    expect(commentsOf(formatted)).toEqual(commentsOf(sql));
  });
  fc.assert(property, { ...RUNS, numRuns: Math.ceil(RUNS.numRuns / 4) });
});

test('damaged SQL gives clean errors, or a tree that survives formatting', { timeout: TIMEOUT }, () => {
  const samples = SAMPLES.map((sql) => tokenize(sql).map(({ start, end }) => sql.slice(start, end)));
  const piece = fc.oneof(
    fc.constant(''),
    fc.constantFrom(...new Set(samples.flat())),
    fc.string({ maxLength: 3 }),
  );
  const edits = fc.array(fc.tuple(fc.nat(), piece), { minLength: 1, maxLength: 2 });
  const property = fc.property(fc.constantFrom(...samples), edits, (sample, changes) => {
    const pieces = [...sample];
    for (const [place, text] of changes) pieces[place % pieces.length] = text;
    const { statements, errors } = parse(pieces.join(' '));
    expect(errors.filter(({ code, position }) => code === 'XX000' || position === undefined)).toEqual([]);
    if (errors.length === 0) expectRoundTrip(statements);
  });
  fc.assert(property, RUNS);
});
