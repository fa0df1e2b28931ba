/** Just enough of full-text search's types for an index definition to mention them. */
import type { SqlType } from '../sql-type.js';
import { TEXT } from './strings.js';

const heldAsText = {
  size: -1,
  layout: 'text',
  ordering: 'text',
  arrayOid: 0,
  parse: TEXT.parse,
  format: TEXT.format,
} as const;

/** The name of a configuration, such as `english`. */
export const REGCONFIG: SqlType<string> = {
  ...heldAsText,
  oid: 3734,
  name: 'regconfig',
  displayName: 'regconfig',
  category: 'U',
};

/** No value of it is ever made, and SQL cannot name it. */
export const TSVECTOR: SqlType<string> = {
  ...heldAsText,
  oid: 3614,
  name: 'tsvector',
  displayName: 'tsvector',
  category: 'P',
};
