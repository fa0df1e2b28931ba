import { type CatalogObject, isRelation } from '@minisql/catalog';
import type { CommentOn } from '@minisql/parser';
import { requireColumn } from './lookup.js';
import { lookUpObject, withColumns } from './named-objects.js';
import { relationTypeOf, wrongKind } from './refusals.js';
import type { SchemaChange } from './schema-change.js';
import { withCheckEdited } from './types/domains.js';

export function commentOn(change: SchemaChange, statement: CommentOn): void {
  const { objectType } = statement;
  const object = lookUpObject(change, statement, 'share update exclusive') as CatalogObject;
  const member = statement.object.member ?? '';
  const comment = statement.text || undefined;
  if (objectType === 'column') {
    const owner = withColumns(object);
    change.putColumn(owner, { ...requireColumn(owner, member), comment });
  } else if (objectType === 'domain constraint' && object.kind === 'domain') {
    change.put(withCheckEdited(change, object, member, (check) => [{ ...check, comment }]));
  } else if (isRelation(object) && relationTypeOf(object) !== objectType) {
    throw wrongKind(object, objectType);
  } else {
    change.put({ ...object, comment });
  }
}
