/** What pg_description lists. */
import type { Catalog, CatalogObject } from '@minisql/catalog';
import { type Address, addressOf, CLASS_OIDS } from './classes.js';

export type Comment = Address & Readonly<{ text: string }>;

export const EXTENSION_COMMENTS: ReadonlyMap<string, string> = new Map([
  ['citext', 'text that compares without regard to case'],
  ['pg_trgm', 'similarity of texts by their trigrams'],
  ['pgcrypto', 'hashes and random values'],
  ['plpgsql', 'PL/pgSQL procedural language'],
  ['uuid-ossp', 'generators of UUIDs'],
]);

/** The comments on an object and on its parts. */
export function commentsOf(object: CatalogObject): Comment[] {
  const builtIn = object.kind === 'extension' ? EXTENSION_COMMENTS.get(object.name) : undefined;
  const all = [{ ...addressOf(object), text: object.comment ?? builtIn }];
  if (object.kind === 'table' || object.kind === 'view' || object.kind === 'composite') {
    const oid = object.kind === 'composite' ? object.relationOid : object.oid;
    all.push(
      ...object.columns.map(({ number, comment }) => ({
        classOid: CLASS_OIDS.pg_class,
        oid,
        column: number,
        text: comment,
      })),
    );
  } else if (object.kind === 'domain') {
    all.push(
      ...object.checks.map(({ oid, comment }) => ({
        classOid: CLASS_OIDS.pg_constraint,
        oid,
        column: 0,
        text: comment,
      })),
    );
  }
  return all.filter((each): each is Comment => each.text !== undefined);
}

/** Without `classOid`, an object of any class will do. */
export function commentAt(catalog: Catalog, oid: number, column: number, classOid?: number): string | null {
  const object = catalog.object(oid);
  const holders = object ? [object] : [...catalog.all('composite'), ...catalog.all('domain')];
  const isWanted = (each: Comment): boolean =>
    each.oid === oid && each.column === column && each.classOid === (classOid ?? each.classOid);
  return holders.flatMap(commentsOf).find(isWanted)?.text ?? null;
}
