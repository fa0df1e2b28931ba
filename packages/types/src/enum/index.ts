import { SqlError, SqlState } from '@minisql/errors';
import type { EnumLabel, SqlType, TypeIdentity } from '../sql-type.js';
import { decodeUtf8, encodeUtf8 } from '../text/index.js';

/** The value of a label. As in PostgreSQL, one that was added in this transaction has none yet. */
export function valueOfLabel({ label, order, isUncommitted }: EnumLabel, typeName: string): number {
  if (!isUncommitted) return order;
  throw new SqlError(
    SqlState.unsafeNewEnumValueUsage,
    `unsafe use of new value "${label}" of enum type ${typeName}`,
    {
      hint: 'New enum values must be committed before they can be used.',
    },
  );
}

export function enumType(
  definition: TypeIdentity & Readonly<{ labels: readonly EnumLabel[] }>,
): SqlType<number> {
  const labels = definition.labels.toSorted((left, right) => left.order - right.order);
  const labelOfText = new Map(labels.map((each) => [each.label, each]));
  const labelOfOrder = new Map(labels.map(({ label, order }) => [order, label]));

  function parse(text: string): number {
    const label = labelOfText.get(text);
    if (label !== undefined) return valueOfLabel(label, definition.displayName);
    throw new SqlError(
      SqlState.invalidTextRepresentation,
      `invalid input value for enum ${definition.displayName}: "${text}"`,
    );
  }

  function format(order: number): string {
    const label = labelOfOrder.get(order);
    if (label !== undefined) return label;
    throw new SqlError(
      SqlState.invalidBinaryRepresentation,
      `invalid internal value for enum ${definition.displayName}: ${order}`,
    );
  }

  return {
    ...definition,
    labels,
    category: 'E',
    size: 4,
    layout: 'float64',
    ordering: 'native',
    parse,
    format,
    toJs: format,
    toBinary: (order) => encodeUtf8(format(order)),
    fromBinary: (bytes) => parse(decodeUtf8(bytes)),
  };
}
