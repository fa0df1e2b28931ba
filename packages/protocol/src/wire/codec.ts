import { CLIENT_MESSAGES, type ClientMessage, SERVER_MESSAGES, type ServerMessage } from './messages.js';
import { checkPlainMessagePack, malformed } from './plain-check.js';
import { firstInvalidKey, isMap, type MessageOf, type Shapes } from './shapes.js';

/** Decoding gives a valid message, or throws a `SqlError`. Binary values are views of the frame. */
export interface Codec {
  encode(message: ClientMessage | ServerMessage): Uint8Array;
  decodeFromClient(frame: Uint8Array): ClientMessage;
  decodeFromServer(frame: Uint8Array): ServerMessage;
}

function validate<S extends Shapes>(message: unknown, shapes: S): MessageOf<S> {
  if (!isMap(message)) throw malformed('it is not a map');
  const { type } = message;
  if (typeof type !== 'string' || !Object.hasOwn(shapes, type)) throw malformed('its type is not known');
  const key = firstInvalidKey(message, shapes[type]);
  if (key !== null) throw malformed(`"${key}" of a ${type} message is missing or invalid`);
  return message as MessageOf<S>;
}

/** Loaded on demand, so that a program with only an embedded database never pays for MessagePack. */
export async function loadCodec(): Promise<Codec> {
  // These entry points leave out msgpackr's native add-on.
  const [{ Packr }, { Unpackr }] = await Promise.all([import('msgpackr/pack'), import('msgpackr/unpack')]);
  const packer = new Packr({ useRecords: false, variableMapSize: true, encodeUndefinedAsNil: true });
  const unpacker = new Unpackr({ useRecords: false, mapsAsObjects: true, structuredClone: false });

  function unpack(frame: Uint8Array): unknown {
    try {
      return unpacker.unpack(frame);
    } catch {
      throw malformed('it is not valid MessagePack, or is nested too deeply');
    }
  }

  return {
    encode: (message) => packer.pack(message),
    decodeFromClient(frame) {
      checkPlainMessagePack(frame);
      return validate(unpack(frame), CLIENT_MESSAGES);
    },
    decodeFromServer: (frame) => validate(unpack(frame), SERVER_MESSAGES),
  };
}
