/** Exchanges of raw messages. With POSTGRES_URL, PostgreSQL is held to the same expectations. */
import { expect, describe as group, onTestFinished, test } from 'vitest';
import {
  bind,
  COPY_DONE,
  close,
  copyData,
  copyFail,
  describe,
  execute,
  FLUSH,
  frame,
  PostgresSocket,
  parse,
  query,
  SYNC,
  TERMINATE,
} from './support/postgres-socket.js';
import { startServer } from './support/servers.js';

/** What is sent, and the answers that are then expected. */
type Step = [sent: Buffer[], answers: string];

const run = (sql: string) => [parse(sql), bind(), execute()];
const count = (rows: number): Step => [
  [query('SELECT count(*) FROM t')],
  `columns count:20|row ${rows}|SELECT 1|ready I`,
];
const BEGIN: Step = [[query('BEGIN')], 'BEGIN|ready T'];
const DEFERRED: Step = [
  [query('CREATE TEMP TABLE child (id int REFERENCES t DEFERRABLE INITIALLY DEFERRED)')],
  'CREATE TABLE|ready I',
];

const EXCHANGES: Record<string, Step[]> = {
  'several statements in one query': [
    [
      [query("SELECT 1 AS a, NULL::text AS b; INSERT INTO t VALUES (1);; SELECT 'é' WHERE false")],
      'columns a:23,b:25|row 1,null|SELECT 1|INSERT 0 1|columns ?column?:25|SELECT 0|ready I',
    ],
  ],
  'empty queries': [
    [[query(' ; -- nothing')], 'empty|ready I'],
    [[parse(''), describe('S'), bind(), execute(), SYNC], 'parsed|parameters|no data|bound|empty|ready I'],
  ],
  'one query is one transaction': [
    [
      [query('INSERT INTO t VALUES (1); INSERT INTO t VALUES (1); SELECT 1')],
      'INSERT 0 1|ERROR 23505|ready I',
    ],
    count(0),
    [
      [query('INSERT INTO t VALUES (1); COMMIT; INSERT INTO t VALUES (2); SELECT 1/0')],
      'INSERT 0 1|WARNING 25P01|COMMIT|INSERT 0 1|ERROR 22012|ready I',
    ],
    count(1),
    [[query('INSERT INTO t VALUES (2); BEGIN')], 'INSERT 0 1|BEGIN|ready T'],
    [[query('ROLLBACK')], 'ROLLBACK|ready I'],
    count(1),
    [[query('SELECT 1 WHERE false; VACUUM')], 'columns ?column?:23|SELECT 0|ERROR 25001|ready I'],
  ],
  'a syntax error runs nothing': [
    [[query('INSERT INTO t VALUES (1); COMMIT; SELEC')], 'ERROR 42601|ready I'],
    count(0),
  ],
  'a failed commit takes the place of the tag, or follows it at Sync': [
    DEFERRED,
    [[query('INSERT INTO child VALUES (1)')], 'ERROR 23503|ready I'],
    [[...run('INSERT INTO child VALUES (1)'), SYNC], 'parsed|bound|INSERT 0 1|ERROR 23503|ready I'],
  ],
  'a failed transaction': [
    [[parse('SELECT 1', 'one'), SYNC], 'parsed|ready I'],
    [[query('BEGIN; SELECT nothing')], 'BEGIN|ERROR 42703|ready E'],
    [[parse('SELECT 1'), SYNC], 'ERROR 25P02|ready E'],
    [[bind({ statement: 'one' }), SYNC], 'ERROR 25P02|ready E'],
    [[...run('COMMIT'), SYNC], 'parsed|bound|ROLLBACK|ready I'],
  ],
  'types are inferred or declared': [
    [
      [parse('SELECT * FROM t WHERE id = $1 AND name = $2'), describe('S'), SYNC],
      'parsed|parameters 23,25|columns id:23,name:25|ready I',
    ],
    [
      [parse('SELECT $1, $2 + 1', '', [20, 0, 16]), describe('S'), SYNC],
      'parsed|parameters 20,23,16|columns ?column?:20,?column?:23|ready I',
    ],
    [
      [parse('INSERT INTO t VALUES ($1)', '', [705]), describe('S'), SYNC],
      'parsed|parameters 23|no data|ready I',
    ],
    [[parse('SELECT 1; SELECT 2'), SYNC], 'ERROR 42601|ready I'],
  ],
  'binary and text values': [
    [
      [
        parse('SELECT $1::int AS a, $2::int AS b, $3::text AS c'),
        bind({ values: [Buffer.from([0, 0, 0, 7]), '8', null], results: [0, 1, 1] }),
        describe('P'),
        execute(),
        SYNC,
      ],
      'parsed|bound|columns a:23,b:23:binary,c:25:binary|row 7,0x00000008,null|SELECT 1|ready I',
    ],
    [[bind({ values: ['1'] }), SYNC], 'ERROR 08P01|ready I'],
    [[bind({ values: ['1', '2', '3'], results: [0, 1] }), SYNC], 'ERROR 08P01|ready I'],
    [[bind({ values: ['x', '2', '3'] }), execute(), SYNC], 'ERROR 22P02|ready I'],
    [[bind({ values: [Buffer.from([0, 0, 0, 0, 7]), '2', '3'] }), execute(), SYNC], 'ERROR 22P03|ready I'],
  ],
  'messages are skipped from an error to Sync, and the work before it is undone': [
    [
      [
        ...run('INSERT INTO t VALUES (1)'),
        ...run('INSERT INTO t VALUES (1)'),
        ...run('INSERT INTO t VALUES (2)'),
        query('SELECT 1'),
        SYNC,
        ...run('INSERT INTO t VALUES (3)'),
        SYNC,
      ],
      'parsed|bound|INSERT 0 1|parsed|bound|ERROR 23505|ready I|parsed|bound|INSERT 0 1|ready I',
    ],
    count(1),
  ],
  'a portal gives its rows in parts': [
    [
      [parse('SELECT generate_series(1, 3)'), bind(), execute('', 2), FLUSH],
      'parsed|bound|row 1|row 2|suspended',
    ],
    [[execute('', 2), execute(), SYNC], 'row 3|SELECT 1|SELECT 0|ready I'],
    [[bind(), execute('', 3), execute('', 3), SYNC], 'bound|row 1|row 2|row 3|suspended|SELECT 0|ready I'],
    [[execute(), SYNC], 'ERROR 34000|ready I'],
  ],
  'portals last as long as their transaction, and keep their snapshots': [
    [[query('INSERT INTO t VALUES (1), (2); BEGIN')], 'INSERT 0 2|BEGIN|ready T'],
    [
      [
        parse('SELECT id FROM t'),
        bind({ portal: 'a' }),
        bind({ portal: 'b' }),
        execute('a', 1),
        execute('b', 1),
        SYNC,
      ],
      'parsed|bound|bound|row 1|suspended|row 1|suspended|ready T',
    ],
    [[query('DELETE FROM t'), execute('a'), SYNC], 'DELETE 2|ready T|row 2|SELECT 1|ready T'],
    [[query('COMMIT'), execute('b'), SYNC], 'COMMIT|ready I|ERROR 34000|ready I'],
  ],
  'a portal that is bound but not run outlasts other statements, though not Sync': [
    [
      [parse('SELECT 1'), bind({ portal: 'a' }), ...run('SELECT 2'), execute('a'), SYNC],
      'parsed|bound|parsed|bound|row 2|SELECT 1|row 1|SELECT 1|ready I',
    ],
    [[bind({ portal: 'a' }), SYNC, execute('a'), SYNC], 'bound|ready I|ERROR 34000|ready I'],
  ],
  'a write is done whole, however few of its rows are read': [
    [
      [parse('INSERT INTO t SELECT generate_series(1, 5) RETURNING id'), bind(), execute('', 1), SYNC],
      'parsed|bound|row 1|suspended|ready I',
    ],
    count(5),
    [[...run('DELETE FROM t'), execute(), SYNC], 'parsed|bound|DELETE 5|ERROR 55000|ready I'],
  ],
  'names of statements and portals': [
    [[parse('SELECT 1', 's'), parse('SELECT 2', 's'), SYNC], 'parsed|ERROR 42P05|ready I'],
    [
      [bind({ statement: 's', portal: 'p' }), bind({ statement: 's', portal: 'p' }), SYNC],
      'bound|ERROR 42P03|ready I',
    ],
    [
      [close('S', 's'), close('S', 'none'), close('P', 'none'), describe('S', 's'), SYNC],
      'closed|closed|closed|ERROR 26000|ready I',
    ],
    [[parse('SELECT 1'), SYNC, query(''), bind(), SYNC], 'parsed|ready I|empty|ready I|ERROR 26000|ready I'],
  ],
  'SQL and the protocol share statements and cursors': [
    [
      [parse('SELECT 1 AS n', 's'), SYNC, query('EXECUTE s; DEALLOCATE s'), describe('S', 's'), SYNC],
      'parsed|ready I|columns n:23|row 1|SELECT 1|DEALLOCATE|ready I|ERROR 26000|ready I',
    ],
    [
      [query('PREPARE p (int) AS SELECT $1'), bind({ statement: 'p', values: ['4'] }), execute(), SYNC],
      'PREPARE|ready I|bound|row 4|SELECT 1|ready I',
    ],
    BEGIN,
    [
      [query('DECLARE c CURSOR FOR SELECT 1 AS n'), describe('P', 'c'), ...run('FETCH c'), SYNC],
      'DECLARE CURSOR|ready T|columns n:23|parsed|bound|row 1|FETCH 1|ready T',
    ],
  ],
  'a statement whose result would change is refused': [
    [
      [parse('SELECT * FROM t', 's'), SYNC, query('ALTER TABLE t ADD more int')],
      'parsed|ready I|ALTER TABLE|ready I',
    ],
    [[bind({ statement: 's' }), execute(), SYNC], 'ERROR 0A000|ready I'],
  ],
  'COPY in and out': [
    [[query('COPY t FROM STDIN')], 'copy in'],
    [[copyData('1\ta'), FLUSH, SYNC, copyData('nn\n2\t\\N\n'), COPY_DONE], 'COPY 2|ready I'],
    [[query('COPY t TO STDOUT')], 'copy out|data 1\tann|data 2\t\\N|copy done|COPY 2|ready I'],
    [
      [parse('COPY t (id) FROM STDIN'), bind(), describe('P'), execute(), SYNC],
      'parsed|bound|no data|copy in',
    ],
    [[copyData('3\n'), COPY_DONE, SYNC], 'COPY 1|ready I'],
    [
      [parse('COPY (SELECT max(id) FROM t) TO STDOUT'), bind(), execute('', 1), SYNC],
      'parsed|bound|copy out|data 3|copy done|COPY 1|ready I',
    ],
  ],
  'a COPY that fails': [
    [[query('COPY t (id) FROM STDIN'), copyData('1\n'), copyFail('no')], 'copy in|ERROR 57014|ready I'],
    [[query('COPY t (id) FROM STDIN'), copyData('1\nx\n')], 'copy in|ERROR 22P02|ready I'],
    [[copyData('2\n'), COPY_DONE, query('COPY nowhere FROM STDIN')], 'ERROR 42P01|ready I'],
    count(0),
  ],
  'changed settings are reported': [
    [
      [query("BEGIN; SET TimeZone = 'Asia/Tokyo'; SET application_name = 'shop'")],
      'BEGIN|SET|SET|set application_name=shop|set TimeZone=Asia/Tokyo|ready T',
    ],
    [
      [query("RESET application_name; SET TimeZone = 'Asia/Tokyo'")],
      'RESET|SET|set application_name=|ready T',
    ],
  ],
  'a bad body is an error': [
    [[frame('Q', Buffer.from([0xff, 0]))], 'ERROR 22021|ready I'],
    [[frame('D', Buffer.from('X\0')), parse('SELECT 1'), SYNC], 'ERROR 08P01|ready I'],
    [[frame('P', Buffer.from('cut')), SYNC], 'ERROR 08P01|ready I'],
  ],
  'an unknown message ends the connection': [[[frame('?')], 'FATAL 08P01|hung up']],
  'Terminate ends the connection': [
    [[query('SELECT 1 WHERE false'), TERMINATE], 'columns ?column?:23|SELECT 0|ready I|hung up'],
  ],
};

const { POSTGRES_URL } = process.env;

async function logInToMiniSql(): Promise<PostgresSocket> {
  return PostgresSocket.logIn((await startServer()).server.port);
}

function logInToPostgres(): Promise<PostgresSocket> {
  const { port, hostname, username, pathname } = new URL(POSTGRES_URL ?? '');
  return PostgresSocket.logIn(
    Number(port || 5432),
    { user: username, database: pathname.slice(1) },
    hostname,
  );
}

for (const [name, logIn] of Object.entries({ MiniSQL: logInToMiniSql, PostgreSQL: logInToPostgres })) {
  group.skipIf(name === 'PostgreSQL' && !POSTGRES_URL)(name, () => {
    test.each(Object.entries(EXCHANGES))('%s', { timeout: 20_000 }, async (_, steps) => {
      const client = await logIn();
      onTestFinished(() => void client.socket.destroy());
      await client.send(query('CREATE TEMP TABLE t (id int PRIMARY KEY, name text)')).until('ready');
      for (const [sent, answers] of steps) {
        client.send(...sent);
        const expected = answers.split('|');
        for (const [index, answer] of expected.entries()) {
          expect(await client.next(), `answer ${index + 1} of ${answers}`).toBe(answer);
        }
      }
    });
  });
}
