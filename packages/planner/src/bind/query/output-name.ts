import type * as ast from '@minisql/parser';

/** A cast or a CASE names a column only if what is inside does not: such a name is weak. */
type Naming = Readonly<{ name: string; isWeak: boolean }>;

const strong = (name: string): Naming => ({ name, isWeak: false });

function firstOutputName(query: ast.Query): string {
  if (query.kind === 'setOperation') return firstOutputName(query.left);
  if (query.kind === 'values') return 'column1';
  const [first] = query.targets;
  return first ? (first.alias ?? outputNameOf(first.expression)) : '?column?';
}

function innerOr(inner: ast.Expr | null, name: string): Naming {
  const naming = inner && namingOf(inner);
  return naming && !naming.isWeak ? naming : { name, isWeak: true };
}

function namingOf(node: ast.Expr): Naming | null {
  switch (node.kind) {
    case 'column':
    case 'call':
    case 'specialCall':
    case 'valueFunction':
      return strong(node.name);
    case 'star':
      return node.qualifiers.length === 0 ? null : strong(node.qualifiers[node.qualifiers.length - 1]);
    case 'field':
      return node.name === null ? namingOf(node.operand) : strong(node.name);
    case 'subscript':
    case 'collate':
      return namingOf(node.operand);
    case 'cast':
      return innerOr(node.operand, node.type.name);
    case 'case':
      return innerOr(node.otherwise, 'case');
    case 'subquery':
      return strong(node.form === 'scalar' ? firstOutputName(node.query) : node.form);
    case 'array':
    case 'row':
      return strong(node.kind);
    default:
      return null;
  }
}

/** The name that PostgreSQL gives a result column that has no alias. */
export function outputNameOf(node: ast.Expr): string {
  return namingOf(node)?.name ?? '?column?';
}
