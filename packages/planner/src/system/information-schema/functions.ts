/** The functions behind PostgreSQL's information schema, which some drivers call themselves. */
import { defineSet, type SqlFunction } from '@minisql/functions';
import { ANYARRAY, ANYELEMENT, INT4, OID } from '@minisql/types';
import { fields, inquiry } from '../functions/define.js';
import {
  type Declared,
  maximumLength,
  numberTraits,
  octetLength,
  timePrecision,
} from './standard-columns.js';

const TRAITS: Readonly<Record<string, (declared: Declared) => number | null | undefined>> = {
  _pg_char_max_length: maximumLength,
  _pg_char_octet_length: octetLength,
  _pg_numeric_precision: (declared) => numberTraits(declared).precision,
  _pg_numeric_precision_radix: (declared) => numberTraits(declared).radix,
  _pg_numeric_scale: (declared) => numberTraits(declared).scale,
  _pg_datetime_precision: timePrecision,
};

export const informationSchemaFunctions: readonly SqlFunction[] = [
  ...Object.entries(TRAITS).map(([name, read]) => ({
    ...inquiry(name, [OID, INT4], INT4, ({ catalog }, oid, modifier) => {
      const type = catalog.typeWithOid(oid);
      return type && !type.base ? read({ type, modifier }) : null;
    }),
    schema: 'information_schema' as const,
  })),
  defineSet({
    name: '_pg_expandarray',
    schema: 'information_schema',
    parameters: [ANYARRAY],
    returns: fields({ x: ANYELEMENT, n: INT4 }),
    rows: (_, array) => array.elements.map((element, position) => [element, position + 1]),
  }),
];
