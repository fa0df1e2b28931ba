/** Access lists, written `grantee=letters/grantor`. Tools ask for the default where an object has none. */
import { invalidParameter } from '@minisql/errors';
import { type Call, defineSet, type SqlFunction } from '@minisql/functions';
import { quoteIdentifier } from '@minisql/lexer';
import { ACLITEM, arrayOf, BOOLEAN, CHAR, OID, SqlArray, TEXT, type Value } from '@minisql/types';
import { OWNER_OID, roleName, type SystemContext } from '../context.js';
import { fields, inquiry } from './define.js';

const PUBLIC_OID = 0;

const PRIVILEGES: ReadonlyMap<string, string> = new Map([
  ['a', 'INSERT'],
  ['r', 'SELECT'],
  ['w', 'UPDATE'],
  ['d', 'DELETE'],
  ['D', 'TRUNCATE'],
  ['x', 'REFERENCES'],
  ['t', 'TRIGGER'],
  ['X', 'EXECUTE'],
  ['U', 'USAGE'],
  ['C', 'CREATE'],
  ['T', 'TEMPORARY'],
  ['c', 'CONNECT'],
  ['s', 'SET'],
  ['A', 'ALTER SYSTEM'],
]);

/** By the letter of a kind of object: the privileges of everyone, and those of the owner. */
const DEFAULTS: ReadonlyMap<string, readonly [everyone: string, owner: string]> = new Map([
  ['c', ['', '']],
  ['r', ['', 'arwdDxt']],
  ['s', ['', 'rwU']],
  ['d', ['Tc', 'CTc']],
  ['f', ['X', 'X']],
  ['l', ['U', 'U']],
  ['L', ['', 'rw']],
  ['n', ['', 'UC']],
  ['p', ['', 'sA']],
  ['t', ['', 'C']],
  ['F', ['', 'U']],
  ['S', ['', 'U']],
  ['T', ['U', 'U']],
]);

const writtenName = (name: string): string => (/^\w+$/.test(name) ? name : quoteIdentifier(name));

function defaultList(context: SystemContext, kind: string, ownerOid: number): SqlArray<string> {
  const letters = DEFAULTS.get(kind);
  if (!letters) throw invalidParameter(`unrecognized object type: ${kind}`);
  const owner = writtenName(context.roles().find(({ oid }) => oid === ownerOid)?.name ?? String(ownerOid));
  return SqlArray.of(
    ['', owner].flatMap((grantee, index) => (letters[index] ? `${grantee}=${letters[index]}/${owner}` : [])),
  );
}

/** pg_dump takes any other list on the schema `public`, or none, for a privilege that was revoked. */
export function publicSchemaList(context: SystemContext): string[] {
  const owner = writtenName(roleName(OWNER_OID, context));
  return [`${owner}=UC/${owner}`, `=U/${owner}`];
}

function roleOid(written: string, context: SystemContext): number {
  if (written === '') return PUBLIC_OID;
  return context.roles().find(({ name }) => writtenName(name) === written)?.oid ?? Number(written);
}

/** An item can come only from this module, since the type has no input. */
function grantsOf(item: string, context: SystemContext): Value[][] {
  const [, grantee, letters, grantor] = /^(\w*|".*")=([A-Za-z]*)\/(.+)$/s.exec(item) ?? [];
  const roles = [roleOid(grantor, context), roleOid(grantee, context)];
  return [...PRIVILEGES]
    .filter(([letter]) => letters.includes(letter))
    .map(([, privilege]) => [...roles, privilege, false]);
}

export const accessListFunctions: readonly SqlFunction[] = [
  inquiry('acldefault', [CHAR, OID], arrayOf(ACLITEM), defaultList),
  defineSet({
    name: 'aclexplode',
    parameters: [arrayOf(ACLITEM)],
    returns: fields({ grantor: OID, grantee: OID, privilege_type: TEXT, is_grantable: BOOLEAN }),
    volatility: 'stable',
    rows: ({ context }: Call<SystemContext>, items) =>
      items.elements.flatMap((item) => (typeof item === 'string' ? grantsOf(item, context) : [])),
  }),
];
