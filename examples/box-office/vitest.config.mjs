// Without this file, vitest would use the configuration of the repository around the example.
export default { test: { include: ['test/*.test.ts'] } };
