import { versionedBinaryForm } from '../json/index.js';
import type { SqlType } from '../sql-type.js';
import { TEXT } from '../text/index.js';
import { parseJsonPath } from './parser.js';
import { formatJsonPath } from './printer.js';

export type * from './ast.js';
export { parseJsonPath };

const normalize = (text: string): string => formatJsonPath(parseJsonPath(text));

/** A path is held as its normalized text. */
export const JSONPATH: SqlType<string> = {
  oid: 4072,
  arrayOid: 4073,
  name: 'jsonpath',
  displayName: 'jsonpath',
  category: 'U',
  size: -1,
  layout: 'text',
  ordering: 'none',
  parse: (text, context) => normalize(TEXT.parse(text, context)),
  format: (text) => text,
  ...versionedBinaryForm('jsonpath', normalize, (text) => text),
};
