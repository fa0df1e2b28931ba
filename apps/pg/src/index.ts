export { socketTo } from '@minisql/server/internal';
export { Client, Pool } from './clients.js';
