import { type Connection, FIRST_CONNECTION, SessionConnection } from '@minisql/protocol';
import { type ConnectOptions, parseAddress } from './address.js';
import { logIn } from './login.js';
import { RemoteDriver } from './remote-driver.js';
import { Router } from './router.js';

/**
 * Connects to a server at `ws://user:password@host:port/database`, at `host:port`, or as options say.
 * `defaults` supply what the address leaves out.
 */
export async function connect(
  address: string | ConnectOptions = {},
  defaults: ConnectOptions = {},
): Promise<Connection> {
  const given = Object.entries(typeof address === 'string' ? parseAddress(address) : address);
  const options = { ...defaults, ...Object.fromEntries(given.filter(([, value]) => value !== undefined)) };
  const router = new Router(await logIn(options));
  return new SessionConnection(new RemoteDriver(router, FIRST_CONNECTION));
}
