/** What the `minisql` package exports everywhere. In a browser, this is all of it. */
import type { ConnectOptions } from '@minisql/client';
import type { Connection } from '@minisql/engine';

export {
  type Connection,
  type Database,
  type Field,
  type FunctionSignature,
  type Notice,
  type OpenOptions,
  open,
  type QueryOptions,
  type Result,
  type RowStream,
  SqlError,
  type TransactionStatus,
} from '@minisql/engine';
export type { ConnectOptions };

/**
 * Connects to a server at `ws://user:password@host:port/database`, at `host:port`, or as options say.
 * `defaults` supply what the address leaves out. The client's code is loaded on the first call.
 */
export async function connect(
  address?: string | ConnectOptions,
  defaults?: ConnectOptions,
): Promise<Connection> {
  return (await import('@minisql/client')).connect(address, defaults);
}
