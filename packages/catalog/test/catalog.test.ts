import { Catalog, fromRecord, PUBLIC_OID, toRecord } from '@minisql/catalog';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const path = { schemas: ['shop', 'public'], temporary: 'pg_temp_1' };
const named = (name, schema = null) => ({ schema, name });
const schema = (oid, name, temporary = false) => ({ kind: 'schema', oid, name, temporary });
const mood = {
  kind: 'enum',
  oid: 17000,
  name: 'mood',
  schema: PUBLIC_OID,
  arrayType: 17001,
  labels: [{ oid: 17002, label: 'sad', order: 1 }],
};

function table(oid, name, inSchema = PUBLIC_OID, type = 23) {
  const column = {
    name: 'a',
    number: 1,
    type,
    modifier: -1,
    notNull: false,
    default: null,
    generated: null,
    identity: null,
  };
  return {
    kind: 'table',
    oid,
    name,
    schema: inSchema,
    columns: [column],
    rowType: oid + 1,
    arrayType: oid + 2,
    storageId: oid,
    materialized: null,
  };
}

test('a name is sought in the temporary schema first, and then along the path', () => {
  const catalog = Catalog.initial().with([
    schema(20000, 'shop'),
    schema(20001, 'pg_temp_2', true),
    table(21000, 't'),
    table(22000, 't', 20000),
    table(23000, 't', 20001),
  ]);
  expect(catalog.findRelation(named('t'), path)?.oid).toBe(22000);
  expect(catalog.findRelation(named('t', 'public'), path)?.oid).toBe(21000);
  expect(catalog.findRelation(named('t'), { ...path, temporary: 'pg_temp_2' })?.oid).toBe(23000);
  expect(catalog.findRelation(named('t', 'pg_temp'), path)).toBeUndefined();
});

test("a user's type hides an alias of MiniSQL's, but not a type of PostgreSQL's", () => {
  expect(Catalog.initial().findType(named('string'), path)?.name).toBe('text');
  const catalog = Catalog.initial().with([{ ...mood, name: 'string' }, table(21000, 'text')]);
  expect(catalog.findType(named('string'), path)?.oid).toBe(mood.oid);
  expect(catalog.findType(named('text'), path)?.oid).toBe(25);
});

test('a type keeps its identity until it, or a type inside it, changes', () => {
  const first = Catalog.initial().with([mood, table(21000, 't', PUBLIC_OID, mood.arrayType)]);
  expect(first.with([table(22000, 'other')]).type(21001)).toBe(first.type(21001));
  const relabelled = first.with([{ ...mood, labels: [{ ...mood.labels[0], label: 'blue' }] }]);
  expect(relabelled.type(21001).fields?.[0].type.element?.format(1, null)).toBe('blue');
});

test("one transaction's changes apply on top of another's", () => {
  const base = Catalog.initial().with([mood, table(21000, 'old', PUBLIC_OID, mood.oid)]);
  const mine = base.without([21000]).with([table(22000, 'mine', PUBLIC_OID, mood.oid)]);
  const merged = base.with([table(23000, 'theirs')]).apply(mine.changesSince(base));
  expect(merged.all('table').map(({ name }) => name)).toEqual(['mine', 'theirs']);
  expect(merged.dependentsOf(mood.oid).map(({ name }) => name)).toEqual(['mine']);
  expect(base.dependentsOf(mood.oid).map(({ name }) => name)).toEqual(['old']);
});

test('a record keeps all 64 bits of a number, and a damaged one is refused', () => {
  const sequence = {
    kind: 'sequence',
    oid: 20000,
    name: 's',
    start: 1,
    increment: -1,
    min: -(2n ** 63n),
    max: 2n ** 63n - 1n,
    cache: 1,
  };
  expect(fromRecord(toRecord(sequence))).toEqual(sequence);
  for (const record of ['{', '{"kind":"rule"}']) {
    expect(() => fromRecord(record)).toThrow(expect.objectContaining({ code: 'XX001' }));
  }
});

test('any series of changes gives the objects, names and differences that a plain map does', () => {
  const oids = fc.constantFrom(16384, 16385, 16415, 16416, 17408, 32767, 32768, 70_000, 2 ** 24);
  // The two names have the same hash.
  const change = fc.tuple(oids, fc.constantFrom('Aa', 'BB', null));
  const applied = (catalog, changes) =>
    catalog.apply(changes.map(([oid, name]) => ({ oid, after: name && schema(oid, name) })));
  const entriesOf = (changes) =>
    [...new Map<number, string | null>(changes)].sort(([left], [right]) => left - right);
  fc.assert(
    fc.property(fc.array(change), fc.array(change), (first, second) => {
      const before = applied(Catalog.initial(), first);
      const after = applied(before, second);
      const expected = entriesOf([...first, ...second]).filter(([, name]) => name !== null);
      expect(after.objects.filter(({ oid }) => oid >= 16384).map(({ oid, name }) => [oid, name])).toEqual(
        expected,
      );
      expect(after.named('Aa').map(({ oid }) => oid)).toEqual(
        expected.filter(([, name]) => name === 'Aa').map(([oid]) => oid),
      );
      const differing = entriesOf(second).filter(([oid, name]) => name !== null || before.object(oid));
      expect(after.changesSince(before).map(({ oid, after: object }) => [oid, object?.name ?? null])).toEqual(
        differing,
      );
    }),
    { seed: 1 },
  );
});
