import type * as ast from '@minisql/parser';
import { recordOf, TEXT } from '@minisql/types';
import type { ResolvedColumn } from '../../environment.js';
import { modifierOf } from '../../plan/build.js';
import type { Expr } from '../../plan/expression.js';
import { bind, type Scope } from '../scope.js';
import { isUntyped } from '../types/coerce.js';
import { bindRecordOf, expandStar, fieldsOf } from './names.js';

/** The columns that `*`, `table.*` or `(record).*` stands for in a list, or null for any other expression. */
export function expansionOf(node: ast.Expr, scope: Scope): readonly ResolvedColumn[] | null {
  if (node.kind === 'star') return expandStar(node, scope);
  return node.kind === 'field' && node.name === null ? fieldsOf(bindRecordOf(node, scope), node.span) : null;
}

export function rowFieldsOf(nodes: readonly ast.Expr[], scope: Scope): Expr[] {
  return nodes.flatMap((node) => expansionOf(node, scope)?.map(({ value }) => value) ?? bind(node, scope));
}

/** Untyped literals stay so, in case the row is converted to a composite type. Otherwise they are text. */
export function rowOf(fields: readonly Expr[], span?: Expr['span']): Expr {
  const type = recordOf(
    fields.map((field, index) => ({
      name: `f${index + 1}`,
      type: isUntyped(field) ? TEXT : field.type,
      modifier: modifierOf(field),
    })),
  );
  return { kind: 'row', type, span, fields };
}
