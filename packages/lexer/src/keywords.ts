/** PostgreSQL 15's keywords, by the places where each may stand as a name. */

/** Never a name, except after AS or a dot. */
const RESERVED = `
all analyse analyze and any array as asc asymmetric both case cast check collate column constraint create
current_catalog current_date current_role current_time current_timestamp current_user default deferrable
desc distinct do else end except false fetch for foreign from grant group having in initially intersect
into lateral leading limit localtime localtimestamp not null offset on only or order placing primary
references returning select session_user some symmetric table then to trailing true union unique user using
variadic when where window with`;

/** May name a function or type, but not a column or table. */
const FUNCTION_NAMES = `
authorization binary collation concurrently cross current_schema freeze full ilike inner is isnull join
left like natural notnull outer overlaps right similar tablesample verbose`;

/** May name a column or table, but not a function or type. */
const COLUMN_NAMES = `
between bigint bit boolean char character coalesce dec decimal exists extract float greatest grouping inout
int integer interval least national nchar none normalize nullif numeric out overlay position precision real
row setof smallint substring time timestamp treat trim values varchar xmlattributes xmlconcat xmlelement
xmlexists xmlforest xmlnamespaces xmlparse xmlpi xmlroot xmlserialize xmltable`;

/** May name anything. */
const UNRESERVED = `
abort absolute access action add admin after aggregate also alter always asensitive assertion assignment at
atomic attach attribute backward before begin breadth by cache call called cascade cascaded catalog chain
characteristics checkpoint class close cluster columns comment comments commit committed compression
configuration conflict connection constraints content continue conversion copy cost csv cube current cursor
cycle data database day deallocate declare defaults deferred definer delete delimiter delimiters depends
depth detach dictionary disable discard document domain double drop each enable encoding encrypted enum
escape event exclude excluding exclusive execute explain expression extension external family filter
finalize first following force forward function functions generated global granted groups handler header
hold hour identity if immediate immutable implicit import include including increment index indexes inherit
inherits inline input insensitive insert instead invoker isolation key label language large last leakproof
level listen load local location lock locked logged mapping match matched materialized maxvalue merge
method minute minvalue mode month move name names new next nfc nfd nfkc nfkd no normalized nothing notify
nowait nulls object of off oids old operator option options ordinality others over overriding owned owner
parallel parameter parser partial partition passing password plans policy preceding prepare prepared
preserve prior privileges procedural procedure procedures program publication quote range read reassign
recheck recursive ref referencing refresh reindex relative release rename repeatable replace replica reset
restart restrict return returns revoke role rollback rollup routine routines rows rule savepoint schema
schemas scroll search second security sequence sequences serializable server session set sets share show
simple skip snapshot sql stable standalone start statement statistics stdin stdout storage stored strict
strip subscription support sysid system tables tablespace temp template temporary text ties transaction
transform trigger truncate trusted type types uescape unbounded uncommitted unencrypted unknown unlisten
unlogged until update vacuum valid validate validator value varying version view views volatile whitespace
within without work wrapper write xml year yes zone`;

type Split<
  Text,
  Separator extends string,
  Found = never,
> = Text extends `${infer Head}${Separator}${infer Rest}`
  ? Split<Rest, Separator, Found | Head>
  : Found | Text;

type Lists = typeof RESERVED | typeof FUNCTION_NAMES | typeof COLUMN_NAMES | typeof UNRESERVED;

export type Keyword = Exclude<Split<Split<Lists, '\n'>, ' '>, ''>;

export type KeywordCategory = 'reserved' | 'functionName' | 'columnName' | 'unreserved';

export type KeywordEntry = Readonly<{ word: Keyword; category: KeywordCategory }>;

const SLOT_MASK = 4095;
const LOWER_CASE_BIT = 0x20;

/** An open-addressed table, so that a word is looked up where it stands, with no string made for it. */
let slots: (KeywordEntry | null)[] | null = null;

function firstSlot(text: string, start: number, end: number): number {
  const first = text.charCodeAt(start) | LOWER_CASE_BIT;
  const middle = text.charCodeAt((start + end) >> 1) | LOWER_CASE_BIT;
  const last = text.charCodeAt(end - 1) | LOWER_CASE_BIT;
  return (((first * 37 + middle) * 37 + last) * 37 + end - start) & SLOT_MASK;
}

function buildSlots(): (KeywordEntry | null)[] {
  const table = new Array<KeywordEntry | null>(SLOT_MASK + 1).fill(null);
  const lists: [KeywordCategory, string][] = [
    ['reserved', RESERVED],
    ['functionName', FUNCTION_NAMES],
    ['columnName', COLUMN_NAMES],
    ['unreserved', UNRESERVED],
  ];
  for (const [category, list] of lists) {
    // Property keys are interned, which makes comparing one with a literal a comparison of pointers.
    const words = Object.keys(
      Object.fromEntries(
        list
          .trim()
          .split(/\s/)
          .map((word) => [word, true]),
      ),
    );
    for (const word of words as Keyword[]) {
      let slot = firstSlot(word, 0, word.length);
      while (table[slot] !== null) slot = (slot + 1) & SLOT_MASK;
      table[slot] = { word, category };
    }
  }
  return table;
}

function spells(word: string, text: string, start: number): boolean {
  for (let index = 0; index < word.length; index++) {
    if ((text.charCodeAt(start + index) | LOWER_CASE_BIT) !== (word.charCodeAt(index) | LOWER_CASE_BIT))
      return false;
  }
  return true;
}

/** The keyword that the word between two offsets spells, in any letter case. */
export function findKeyword(text: string, start: number, end: number): KeywordEntry | null {
  slots ??= buildSlots();
  for (let slot = firstSlot(text, start, end); ; slot = (slot + 1) & SLOT_MASK) {
    const entry = slots[slot];
    if (entry === null || (entry.word.length === end - start && spells(entry.word, text, start)))
      return entry;
  }
}

/** In alphabetical order. */
export function allKeywords(): KeywordEntry[] {
  slots ??= buildSlots();
  return slots.filter((entry) => entry !== null).sort((left, right) => (left.word < right.word ? -1 : 1));
}

/** The keywords that cannot be a column's alias without AS. */
const NEEDS_AS: ReadonlySet<string | null> = new Set(
  `array as char character create day except fetch filter for from grant group having hour intersect into isnull
limit minute month notnull offset on order over overlaps precision returning second to union varying where window
with within without year`.split(/\s/),
);

export function isBareLabel(keyword: string | null): boolean {
  return !NEEDS_AS.has(keyword);
}
