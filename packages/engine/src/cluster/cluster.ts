import type { Engine } from '../engine.js';
import type { Session } from '../session/session.js';
import { Databases, type EngineMaker } from './databases.js';
import { Users } from './users.js';

/** What the databases of one server share. All of it is stored in the first, the one that `open()` gave. */
export class Cluster {
  readonly users: Users;
  readonly databases: Databases;
  /** What SHOW reports. It is the server that enforces it. */
  maxConnections: number | null = null;

  constructor(
    readonly first: Engine,
    maker: EngineMaker,
  ) {
    this.users = new Users(first.store);
    this.databases = new Databases(first, maker);
  }

  sessions(): Session[] {
    return this.databases.openEngines().flatMap(({ sessions }) => [...sessions]);
  }
}
