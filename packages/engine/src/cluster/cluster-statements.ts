import { assert, notSupported } from '@minisql/errors';
import type { Statement } from '@minisql/parser';
import type { Task } from '@minisql/types';
import type { Session } from '../session/session.js';
import { createDatabase, dropDatabase, requireDatabase } from './database-statements.js';
import { alterUser, createUser, dropUsers, renameUser } from './user-statements.js';

const TAGS: Partial<Record<Statement['kind'], string>> = {
  createRole: 'CREATE ROLE',
  alterRole: 'ALTER ROLE',
  createDatabase: 'CREATE DATABASE',
  commentOn: 'COMMENT',
};

function tagOf(statement: Statement): string {
  const tag = TAGS[statement.kind];
  if (tag !== undefined) return tag;
  assert('objectType' in statement, 'a statement about a user or a database');
  return `${statement.kind === 'drop' ? 'DROP' : 'ALTER'} ${statement.objectType.toUpperCase()}`;
}

/** Runs a statement about a user or a database, and gives its tag. */
export function* executeClusterStatement(session: Session, statement: Statement): Task<string> {
  const tag = tagOf(statement);
  const isOfUser = tag.endsWith('ROLE');
  session.transactions.active.checkWritable(tag);
  if (statement.kind === 'createRole') createUser(session, statement);
  else if (statement.kind === 'alterRole') alterUser(session, statement);
  else if (statement.kind === 'drop' && isOfUser) dropUsers(session, statement);
  else if (statement.kind === 'rename' && isOfUser) renameUser(session, statement);
  else if (statement.kind === 'createDatabase') yield* createDatabase(session, statement);
  else if (statement.kind === 'drop') yield* dropDatabase(session, statement);
  // As for every other object, OWNER TO only looks for it.
  else if (statement.kind === 'setOwner' && !isOfUser) requireDatabase(session, statement.object.name.name);
  else if (statement.kind === 'commentOn') throw notSupported(`a comment on a ${statement.objectType}`);
  else throw notSupported(`this form of ${tag}`);
  return tag;
}
