/** The templates of `to_char`, `to_date` and `to_timestamp`, such as `FMDay, DDth "of" Month`. */

/** A longer name comes before any that it starts with. */
const PATTERNS = [
  'A.D.',
  'A.M.',
  'AD',
  'AM',
  'B.C.',
  'BC',
  'CC',
  'DAY',
  'DDD',
  'DD',
  'DY',
  'D',
  'FF1',
  'FF2',
  'FF3',
  'FF4',
  'FF5',
  'FF6',
  'FX',
  'HH24',
  'HH12',
  'HH',
  'IDDD',
  'ID',
  'IW',
  'IYYY',
  'IYY',
  'IY',
  'I',
  'J',
  'MI',
  'MM',
  'MONTH',
  'MON',
  'MS',
  'OF',
  'P.M.',
  'PM',
  'Q',
  'RM',
  'SSSSS',
  'SSSS',
  'SS',
  'TZH',
  'TZM',
  'TZ',
  'US',
  'WW',
  'W',
  'Y,YYY',
  'YYYY',
  'YYY',
  'YY',
  'Y',
] as const;

export type PatternName = (typeof PATTERNS)[number];

export type Pattern = Readonly<{
  kind: 'pattern';
  name: PatternName;
  /** The name in the case in which it was written, which words follow. */
  written: string;
  /** `FM` drops padding. `TM` asks for the locale's names, which are not padded. */
  prefix: 'FM' | 'TM' | null;
  ordinal: 'TH' | 'th' | null;
}>;

/** One character. A separator is a space or punctuation outside quotes. */
export type Literal = Readonly<{ kind: 'separator' | 'text'; character: string }>;
export type TemplateItem = Pattern | Literal;

export const ROMAN_MONTHS: readonly string[] = 'I II III IV V VI VII VIII IX X XI XII'.split(' ');

const MAX_REMEMBERED_TEMPLATES = 200;
const templates = new Map<string, readonly TemplateItem[]>();
let itemShape: RegExp | undefined;

function buildItemShape(): RegExp {
  const spellings = ['Day', 'Dy', 'Month', 'Mon', ...PATTERNS.flatMap((name) => [name, name.toLowerCase()])];
  const names = spellings.join('|').replaceAll('.', '\\.');
  const pattern = `(${names})(TH|th|SP)?`;
  const quoted = String.raw`"((?:\\.|[^"])*)"?`;
  const escapedQuote = String.raw`\\(")`;
  return new RegExp(`(FM|fm|TM|tm)?(?:${pattern}|${quoted}|${escapedQuote}|(.)|$)`, 'gsu');
}

export function isSeparator(character: string): boolean {
  return /^[\t-\r -/:-@[-`{-~]$/.test(character);
}

function itemsOf([, prefix, written, suffix, quoted, escaped, plain]: RegExpMatchArray): TemplateItem[] {
  if (written !== undefined) {
    const name = written.toUpperCase() as PatternName;
    const ordinal = suffix === 'TH' || suffix === 'th' ? suffix : null;
    return [
      {
        kind: 'pattern',
        name,
        written,
        prefix: (prefix?.toUpperCase() ?? null) as Pattern['prefix'],
        ordinal,
      },
    ];
  }
  if (quoted !== undefined)
    return [...quoted.replace(/\\(.)/gsu, '$1')].map((character) => ({ kind: 'text', character }));
  const character = escaped ?? plain;
  return character === undefined ? [] : [{ kind: isSeparator(character) ? 'separator' : 'text', character }];
}

export function parseTemplate(text: string): readonly TemplateItem[] {
  let items = templates.get(text);
  if (items === undefined) {
    itemShape ??= buildItemShape();
    items = [...text.matchAll(itemShape)].flatMap(itemsOf);
    if (templates.size >= MAX_REMEMBERED_TEMPLATES) templates.clear();
    templates.set(text, items);
  }
  return items;
}
