import type { Renderer } from './renderer.js';

/**
 * Ink and React read these once, as they load. Under `CI=true` Ink would draw nothing, even on a real
 * terminal, and React's development build is slower.
 */
const LOADING_ENVIRONMENT = {
  CI: 'false',
  CONTINUOUS_INTEGRATION: 'false',
  DEV: 'false',
  NODE_ENV: 'production',
};

export async function loadRenderer(): Promise<Renderer> {
  const saved = Object.keys(LOADING_ENVIRONMENT).map((name) => ({ name, value: process.env[name] }));
  Object.assign(process.env, LOADING_ENVIRONMENT);
  try {
    return new (await import('./renderer.js')).Renderer();
  } finally {
    for (const { name, value } of saved) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  }
}
