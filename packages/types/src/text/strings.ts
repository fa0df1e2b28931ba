import { invalidParameter, SqlError, SqlState } from '@minisql/errors';
import { type ModifierRules, NO_MODIFIER, type SqlType } from '../sql-type.js';
import { advanceCodePoints, codePointLength, hasSurrogates } from './code-points.js';
import { lowerText } from './letter-case.js';
import { clipUtf8, decodeUtf8, encodeUtf8, refuseNul } from './utf8.js';

const MAX_DECLARED_LENGTH = 10_485_760;
export const MAX_NAME_BYTES = 63;
/** PostgreSQL's modifier is the declared length plus the size of a value's header. */
const MODIFIER_OFFSET = 4;
const SPACE = 0x20;

/** A char(n) value as text. */
export function withoutPadding(text: string): string {
  let end = text.length;
  while (end > 0 && text.charCodeAt(end - 1) === SPACE) end--;
  return end === text.length ? text : text.slice(0, end);
}

export function clipName(text: string): string {
  return clipUtf8(text, MAX_NAME_BYTES);
}

/** The `n` of char(n) or varchar(n). */
export function declaredLength(modifier: number): number | null {
  return modifier < MODIFIER_OFFSET ? null : modifier - MODIFIER_OFFSET;
}

/** Replaces half of a surrogate pair, as encoding it for a server or a file would. */
function wellFormed(text: string): string {
  return hasSurrogates(text) ? text.replace(/\p{Surrogate}/gu, '\ufffd') : text;
}

function lengthRules(shortName: string, displayName: string, padded: boolean): ModifierRules<string> {
  const describe = (modifier: number): string =>
    modifier === NO_MODIFIER ? displayName : `${displayName}(${declaredLength(modifier)})`;
  return {
    describe,
    encode(args) {
      if (args.length !== 1) throw invalidParameter('invalid type modifier');
      if (args[0] < 1) throw invalidParameter(`length for type ${shortName} must be at least 1`);
      if (args[0] > MAX_DECLARED_LENGTH) {
        throw invalidParameter(`length for type ${shortName} cannot exceed ${MAX_DECLARED_LENGTH}`);
      }
      return args[0] + MODIFIER_OFFSET;
    },
    apply(value, modifier, explicit) {
      const limit = declaredLength(modifier);
      if (limit === null || (!padded && value.length <= limit)) return value;
      const length = codePointLength(value);
      if (length <= limit) return padded ? value + ' '.repeat(limit - length) : value;
      const end = advanceCodePoints(value, 0, limit);
      if (explicit || withoutPadding(value).length <= end) return value.slice(0, end);
      throw new SqlError(SqlState.stringDataRightTruncation, `value too long for type ${describe(modifier)}`);
    },
  };
}

const stringBehaviour = {
  category: 'S',
  size: -1,
  layout: 'text',
  ordering: 'text',
  parse: (text: string): string => refuseNul(wellFormed(text)),
  format: (value: string): string => value,
  toBinary: encodeUtf8,
  fromBinary: decodeUtf8,
} as const;

export const TEXT: SqlType<string> = {
  ...stringBehaviour,
  oid: 25,
  arrayOid: 1009,
  name: 'text',
  displayName: 'text',
  preferred: true,
};

export const VARCHAR: SqlType<string> = {
  ...stringBehaviour,
  oid: 1043,
  arrayOid: 1015,
  name: 'varchar',
  displayName: 'character varying',
  modifier: lengthRules('varchar', 'character varying', false),
};

export const BPCHAR: SqlType<string> = {
  ...stringBehaviour,
  oid: 1042,
  arrayOid: 1014,
  name: 'bpchar',
  displayName: 'character',
  modifier: lengthRules('char', 'character', true),
  comparisonKey: withoutPadding,
};

export const NAME: SqlType<string> = {
  ...stringBehaviour,
  oid: 19,
  arrayOid: 1003,
  name: 'name',
  displayName: 'name',
  size: MAX_NAME_BYTES + 1,
  parse: (text) => clipName(stringBehaviour.parse(text)),
  fromBinary: (bytes) => clipName(decodeUtf8(bytes)),
};

export const CITEXT: SqlType<string> = {
  ...stringBehaviour,
  oid: 16000,
  arrayOid: 16001,
  name: 'citext',
  displayName: 'citext',
  extension: 'citext',
  comparisonKey: lowerText,
};
