/** The names that PostgreSQL makes up. Migrations rename and drop objects by them, so they must match. */
import { type Catalog, isRelation } from '@minisql/catalog';
import { MAX_NAME_BYTES, utf8Length } from '@minisql/types';

function clip(text: string, bytes: number): string {
  const characters = [...text];
  while (utf8Length(characters.join('')) > bytes) characters.pop();
  return characters.join('');
}

/** `owner_columns_label`, made to fit by shortening the longer of its first two parts. */
function joinName(owner: string, columns: string, label: string): string {
  const room = MAX_NAME_BYTES - label.length - (columns === '' ? 1 : 2);
  let ownerBytes = utf8Length(owner);
  let columnBytes = utf8Length(columns);
  while (ownerBytes + columnBytes > room) {
    if (ownerBytes > columnBytes) ownerBytes--;
    else columnBytes--;
  }
  const middle = columns === '' ? [] : [clip(columns, columnBytes)];
  return [clip(owner, ownerBytes), ...middle, label].join('_');
}

function firstFree(candidate: (suffix: string) => string, isTaken: (name: string) => boolean): string {
  for (let attempt = 0; ; attempt++) {
    const name = candidate(attempt === 0 ? '' : String(attempt));
    if (!isTaken(name)) return name;
  }
}

export function isRelationName(catalog: Catalog, schema: number, name: string): boolean {
  return catalog
    .named(name)
    .some((object) => (isRelation(object) || object.kind === 'composite') && object.schema === schema);
}

function isConstraintName(catalog: Catalog, schema: number, name: string): boolean {
  return catalog.named(name).some((object) => object.kind === 'constraint' && object.schema === schema);
}

type Label = 'pkey' | 'key' | 'fkey' | 'check' | 'idx' | 'seq';

/** A free name for an index, sequence or constraint of `owner`. */
export function generateName(
  catalog: Catalog,
  owner: Readonly<{ name: string; schema: number; checks?: readonly Readonly<{ name: string }>[] }>,
  columns: readonly string[],
  label: Label,
): string {
  const namesRelation = label !== 'fkey' && label !== 'check';
  const namesConstraint = label !== 'idx' && label !== 'seq';
  return firstFree(
    (suffix) => joinName(owner.name, columns.join('_'), label + suffix),
    (name) =>
      (namesRelation && isRelationName(catalog, owner.schema, name)) ||
      (namesConstraint && isConstraintName(catalog, owner.schema, name)) ||
      (owner.checks ?? []).some((check) => check.name === name),
  );
}

/** Numbers the repeats among the names of an index's columns: `lower`, `lower1`. */
export function distinctNames(names: readonly string[]): string[] {
  const chosen: string[] = [];
  for (const name of names) {
    chosen.push(
      firstFree(
        (suffix) => clip(name, MAX_NAME_BYTES - suffix.length) + suffix,
        (each) => chosen.includes(each),
      ),
    );
  }
  return chosen;
}
