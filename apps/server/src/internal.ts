/** For MiniSQL's other packages only. Nothing here is promised to users. */
export { type RunServerOptions, runServer } from './run-server.js';
