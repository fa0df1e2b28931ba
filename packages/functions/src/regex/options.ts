import { invalidParameter, type SqlError } from '@minisql/errors';
import { invalidRegex } from './errors.js';

export type Dialect = 'advanced' | 'extended' | 'basic' | 'literal';

export type RegexOptions = Readonly<{
  dialect: Dialect;
  ignoreCase: boolean;
  /** `.` and `[^…]` do not match a newline. */
  stopAtNewline: boolean;
  /** `^` and `$` match at every line. */
  anchorAtNewline: boolean;
  /** White space and `#` comments are skipped. */
  expanded: boolean;
}>;

const DEFAULTS: RegexOptions = {
  dialect: 'advanced',
  ignoreCase: false,
  stopAtNewline: false,
  anchorAtNewline: false,
  expanded: false,
};

const FLAGS: Readonly<Record<string, Partial<RegexOptions>>> = {
  b: { dialect: 'basic' },
  c: { ignoreCase: false },
  e: { dialect: 'extended' },
  i: { ignoreCase: true },
  m: { stopAtNewline: true, anchorAtNewline: true },
  n: { stopAtNewline: true, anchorAtNewline: true },
  p: { stopAtNewline: true, anchorAtNewline: false },
  q: { dialect: 'literal' },
  s: { stopAtNewline: false, anchorAtNewline: false },
  t: { expanded: false },
  w: { stopAtNewline: false, anchorAtNewline: true },
  x: { expanded: true },
};

function applyFlags(options: RegexOptions, flags: string, refuse: (flag: string) => SqlError): RegexOptions {
  const result = { ...options };
  for (const flag of flags) {
    if (!Object.hasOwn(FLAGS, flag)) throw refuse(flag);
    Object.assign(result, FLAGS[flag]);
  }
  return result;
}

/** Combines a call's flags with those at the pattern's start, and gives the rest of the pattern. */
export function readOptions(pattern: string, flags: string): { options: RegexOptions; body: string } {
  // As a function's flag, though not as an embedded one, PostgreSQL reads `e` as `b`.
  const options = applyFlags(DEFAULTS, flags.replaceAll('e', 'b'), (flag) =>
    invalidParameter(`invalid regular expression option: "${flag}"`),
  );
  if (options.dialect === 'literal') return { options, body: pattern };
  if (pattern.startsWith('***='))
    return { options: { ...options, dialect: 'literal' }, body: pattern.slice(4) };
  const directed = pattern.startsWith('***:');
  if (!directed && options.dialect !== 'advanced') return { options, body: pattern };
  const body = directed ? pattern.slice(4) : pattern;
  const [prefix, embedded, closing] = /^\(\?([A-Za-z]+)(\)?)/.exec(body) ?? ['', '', ')'];
  const refuse = (): SqlError => invalidRegex('invalid embedded option');
  if (closing === '') throw refuse();
  return {
    options: applyFlags({ ...options, dialect: 'advanced' }, embedded, refuse),
    body: body.slice(prefix.length),
  };
}
