import { type Connection, connect, open, SqlError, serve } from 'minisql';
import { parse, walk } from 'minisql/parser';
import { Pool } from 'minisql/pg';
import { analyze, readMetadata } from 'minisql/planner';

export async function main(): Promise<string[]> {
  const db = await open();
  const remote: Connection = await connect((await serve(db)).url);
  const { rows } = await remote.query<{ name: string }>('SELECT current_user AS name');
  // @ts-expect-error If the types were missing, anything would pass.
  rows[0].missing;

  const names = [rows[0].name, new SqlError('42601', 'syntax error').code];
  walk(parse('SELECT a').statements, (node) => node.kind === 'column' && names.push(node.name));
  for (const source of [db, new Pool(db)])
    names.push(...analyze('', await readMetadata(source)).statements[0].reads);
  return names;
}
