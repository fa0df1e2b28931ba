import { quoteIdentifier } from '@minisql/parser';
import { compositeType, domainType, enumType, type SqlType } from '@minisql/types';
import { type TypeOwner, typeOidOf } from './properties.js';

/** `parts` are the types that it was built from. It stands for as long as they do. */
type Built = Readonly<{ type: SqlType; parts: readonly SqlType[] }>;

const built = new WeakMap<TypeOwner, Built>();

function partsOf(owner: TypeOwner): number[] {
  if (owner.kind === 'enum') return [];
  return owner.kind === 'domain' ? [owner.base] : owner.columns.map((column) => column.type);
}

function build(owner: TypeOwner, parts: readonly SqlType[]): SqlType {
  const { name, arrayType } = owner;
  const identity = { oid: typeOidOf(owner), arrayOid: arrayType, name, displayName: quoteIdentifier(name) };
  if (owner.kind === 'enum') return enumType({ ...identity, labels: owner.labels });
  if (owner.kind === 'domain') return domainType({ ...identity, base: parts[0] });
  const fields = owner.columns.map(({ name, modifier }, index) => ({ name, type: parts[index], modifier }));
  return compositeType({ ...identity, fields });
}

/** The type that an object defines. It is the same value in every catalog in which nothing of it differs. */
export function typeDefinedBy(owner: TypeOwner, typeOf: (oid: number) => SqlType): SqlType {
  const parts = partsOf(owner).map(typeOf);
  const known = built.get(owner);
  if (known?.parts.every((part, index) => part === parts[index])) return known.type;
  const type = build(owner, parts);
  built.set(owner, { type, parts });
  return type;
}
