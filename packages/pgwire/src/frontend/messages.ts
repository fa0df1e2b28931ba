/** What a client sends, by the names of the manual's "Message Formats". */

/** The first messages of a connection, which have no type byte. */
export type StartupMessage =
  | Readonly<{ kind: 'sslRequest' }>
  | Readonly<{ kind: 'gssRequest' }>
  | Readonly<{ kind: 'cancelRequest'; processId: number; secret: number }>
  | Readonly<{ kind: 'startup'; minorVersion: number; parameters: ReadonlyMap<string, string> }>;

export type Format = 'text' | 'binary';

/** Text arrives decoded, and binary values as views of the socket's data. */
export type WireParameter = string | Uint8Array | null;

export type Parse = Readonly<{
  kind: 'parse';
  statement: string;
  sql: string;
  /** A zero asks the server to infer the type. */
  parameterOids: readonly number[];
}>;

export type Bind = Readonly<{
  kind: 'bind';
  portal: string;
  statement: string;
  parameters: readonly WireParameter[];
  /** None means text, and one stands for every column. */
  resultFormats: readonly Format[];
}>;

export type Target = Readonly<{ target: 'statement' | 'portal'; name: string }>;

export type FrontendMessage =
  | Readonly<{ kind: 'query'; sql: string }>
  | Parse
  | Bind
  | (Readonly<{ kind: 'describe' }> & Target)
  | (Readonly<{ kind: 'close' }> & Target)
  /** `maxRows` is infinite where the client set no limit. */
  | Readonly<{ kind: 'execute'; portal: string; maxRows: number }>
  | Readonly<{ kind: 'copyData'; data: Uint8Array }>
  | Readonly<{ kind: 'copyFail'; reason: string }>
  | Readonly<{ kind: 'sync' | 'flush' | 'copyDone' | 'functionCall' | 'terminate' }>
  /** A step of a login. Only the server knows which, so `readSaslInitial` reads it further. */
  | Readonly<{ kind: 'password'; data: Buffer }>;

export function formatAt(formats: readonly Format[], index: number): Format {
  return formats.length === 0 ? 'text' : formats[formats.length === 1 ? 0 : index];
}
