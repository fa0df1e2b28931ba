export { type Column, type ValueWriter, valueWriters } from './backend/columns.js';
export { MessageWriter } from './backend/message-writer.js';
export { protocolViolation } from './frontend/body-reader.js';
export { readSaslInitial } from './frontend/decode.js';
export { type InvalidMessage, MessageReader } from './frontend/message-reader.js';
export type {
  Bind,
  Format,
  FrontendMessage,
  Parse,
  StartupMessage,
  Target,
  WireParameter,
} from './frontend/messages.js';
