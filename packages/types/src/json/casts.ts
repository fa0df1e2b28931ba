import { invalidParameter, type SqlError } from '@minisql/errors';
import { BOOLEAN } from '../boolean/index.js';
import { numberCasts } from '../numbers.js';
import { NUMERIC } from '../numeric/index.js';
import { type Cast, defineCast, type SqlType } from '../sql-type.js';
import { Jsonb, type JsonNode, Numeric } from '../value.js';
import { formatJsonNode, JSON_TYPE, JSONB, jsonKind, parseJsonb } from './index.js';

function cannotCast(node: JsonNode, target: SqlType): SqlError {
  const kind = node instanceof Numeric ? 'numeric' : jsonKind(node);
  return invalidParameter(`cannot cast jsonb ${kind} to type ${target.displayName}`);
}

/** A JSON number becomes a number of another type as a numeric does. */
function numberCast({ target, convert }: Pick<Cast, 'target' | 'convert'>): Cast {
  return defineCast({
    source: JSONB,
    target,
    context: 'explicit',
    convert({ root }, context) {
      if (!(root instanceof Numeric)) throw cannotCast(root, target);
      return convert === undefined ? root : convert(root, context);
    },
  });
}

export const jsonCasts: readonly Cast[] = [
  defineCast({
    source: JSON_TYPE,
    target: JSONB,
    context: 'assignment',
    convert: (text) => new Jsonb(parseJsonb(text)),
  }),
  defineCast({
    source: JSONB,
    target: JSON_TYPE,
    context: 'assignment',
    convert: ({ root }) => formatJsonNode(root),
  }),
  defineCast({
    source: JSONB,
    target: BOOLEAN,
    context: 'explicit',
    convert({ root }) {
      if (typeof root !== 'boolean') throw cannotCast(root, BOOLEAN);
      return root;
    },
  }),
  numberCast({ target: NUMERIC }),
  ...numberCasts.filter(({ source, target }) => source === NUMERIC && target !== NUMERIC).map(numberCast),
];
