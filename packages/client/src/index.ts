export type { ConnectOptions } from './address.js';
export { connect } from './connect.js';
