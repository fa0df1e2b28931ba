import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{packages,apps}/*/test/**/*.test.{ts,tsx}', 'test/*.test.ts'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // Tests load the built packages as a user's program would, without vitest's transform.
    server: { deps: { external: [/\/dist\//] } },
  },
});
