/** docs/server.md lists these. */
export const DEFAULT_MAX_CONNECTIONS = 1000;
export const DEFAULT_LOGIN_TIMEOUT_MS = 10_000;

/** What a socket may send until it has logged in. */
export const MAX_LOGIN_BYTES = 64 << 10;

/** A user's or a database's name is cut to this, as every name in SQL is. */
export const MAX_NAME_BYTES = 63;

/** Past this many sockets that have not logged in, the oldest is dropped. */
export const MAX_STRANGERS = 1024;

/** A PostgreSQL client's socket is not read while this much of its input waits to be handled. */
export const MAX_WAITING_INPUT_BYTES = 1 << 20;

/** The same for a WebSocket. It is far more, since what the waiting requests need may come behind them. */
export const MAX_WAITING_REQUEST_BYTES = 64 << 20;

/** A client that leaves this much of its notices and notifications unread is dropped. */
export const MAX_UNREAD_EVENT_BYTES = 32 << 20;

/** Rows are sent once there is about this much of them. */
export const BATCH_BYTES = 64 << 10;

/** How long a client has to read the server's last words. */
export const FAREWELL_MS = 1000;
