// A transcript is a SQL script in which each statement is followed by its outcome, in `--|` comments.
// A statement ends with a line that ends in a semicolon, outside $$ quotes. Rows are sorted unless the
// statement has an ORDER BY.

const OUTCOME = '--|';
const FIRST_USER_OID = 16384;
const COUNTED_COMMANDS = new Set(['INSERT', 'UPDATE', 'DELETE', 'MERGE']);
const TYPE_NAMES = {
  16: 'bool',
  17: 'bytea',
  19: 'name',
  20: 'int8',
  21: 'int2',
  23: 'int4',
  25: 'text',
  26: 'oid',
  114: 'json',
  700: 'float4',
  701: 'float8',
  1042: 'bpchar',
  1043: 'varchar',
  1082: 'date',
  1083: 'time',
  1114: 'timestamp',
  1184: 'timestamptz',
  1186: 'interval',
  1700: 'numeric',
  2950: 'uuid',
  3802: 'jsonb',
};

const typeName = (oid) => (oid >= FIRST_USER_OID ? 'custom' : (TYPE_NAMES[oid] ?? oid));
const cell = (value) => (value === null ? '∅' : value.replaceAll('\n', '⏎').replaceAll('\r', '␍'));

async function outcomeOf(sql, run) {
  try {
    const { fields, rows, command, rowCount } = await run(sql);
    const count = COUNTED_COMMANDS.has(command) ? [`${command} ${rowCount}`] : [];
    if (fields.length === 0) return count;
    const header = fields.map((field) => `${field.name}:${typeName(field.dataTypeID)}`).join(' | ');
    const lines = rows.map((row) => row.map(cell).join(' | '));
    if (!/order\s+by/i.test(sql)) lines.sort();
    return [header, ...lines, ...count];
  } catch (error) {
    if (error.code === undefined || error.code === 'XX000') throw error;
    return [`ERROR ${error.code}`];
  }
}

/** Runs a transcript's statements with `run`, and gives the transcript with the outcomes that they had. */
export async function replay(transcript, run) {
  const lines = [];
  let statement = '';
  for (const line of transcript.trimEnd().split('\n')) {
    if (line.startsWith(OUTCOME)) continue;
    lines.push(line);
    statement += `${line}\n`;
    const insideQuotes = statement.split('$$').length % 2 === 0;
    if (!line.endsWith(';') || line.startsWith('--') || insideQuotes) continue;
    for (const outcome of await outcomeOf(statement, run)) lines.push(`${OUTCOME} ${outcome}`);
    statement = '';
  }
  return `${lines.join('\n')}\n`;
}
