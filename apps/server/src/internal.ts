/** For MiniSQL's other packages only. Nothing here is promised to users. */
export { socketTo } from './in-process/socket-to.js';
export { type RunServerOptions, runServer } from './run-server.js';
