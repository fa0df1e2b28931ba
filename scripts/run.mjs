// The root's npm scripts. Each installs what it needs first, so none has a step before it.
import { build, install, runTool } from './workspace.mjs';

const [name, ...args] = process.argv.slice(2);

async function startApp(app) {
  build();
  // npm moves to the package's folder, but the user's paths are relative to where they typed the command.
  process.chdir(process.env.INIT_CWD ?? '.');
  process.argv.splice(2, 1);
  await import(`../apps/${app}/dist/main.js`);
}

const scripts = {
  build,
  lint: () => runTool('biome', ['check', '--error-on-warnings', ...args]),
  typecheck: () => runTool('tsc', ['-b', ...args]),
  test() {
    build();
    runTool('vitest', ['run', ...args]);
  },
  bench() {
    build();
    runTool('node', ['bench/run.mjs', ...args]);
  },
  prepare() {
    build();
    runTool('node', ['scripts/bundle-root.mjs']);
  },
  start: () => startApp('cli'),
  server: () => startApp('server'),
};

// `prepare` is for npm, which runs it to pack or to install from git. pnpm runs it too, within `install()`.
if (name === 'prepare' && process.env.npm_config_user_agent?.startsWith('pnpm/')) process.exit(0);

install();
await scripts[name]();
