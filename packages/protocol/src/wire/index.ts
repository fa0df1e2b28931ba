export { type Codec, loadCodec } from './codec.js';
export { Mailbox } from './mailbox.js';
export {
  type ClientMessage,
  type ClientMessageOf,
  DEFAULT_PORT,
  errorFromWire,
  errorToWire,
  FIRST_CONNECTION,
  MAX_MESSAGE_BYTES,
  type ServerMessage,
  type ServerMessageOf,
  SUBPROTOCOL,
} from './messages.js';
export { checkPlainMessagePack, malformed } from './plain-check.js';
export { parameterToWire, travelsAsJsonText, valueFromWire, valueToWire } from './values.js';
