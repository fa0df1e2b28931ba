import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished } from 'vitest';

export type Exit = Readonly<{ status: number | null; stdout: string; stderr: string }>;

export interface ProgramOptions {
  input?: string;
  env?: Record<string, string>;
  cwd?: string;
}

/** Never synchronous, since the server runs in this process. */
export function start(
  program: string,
  args: readonly string[],
  { input = '', env, cwd }: ProgramOptions = {},
): Readonly<{ child: ChildProcessWithoutNullStreams; exit: Promise<Exit> }> {
  const child = spawn(program, args, { cwd, env: { ...process.env, LC_ALL: 'C.UTF-8', ...env } });
  onTestFinished(() => void child.kill());
  // A program may end without reading its input.
  child.stdin.on('error', () => {}).end(input);
  const exit = Promise.all([once(child, 'close'), text(child.stdout), text(child.stderr)]).then(
    ([[status], stdout, stderr]) => ({ status, stdout, stderr }),
  );
  return { child, exit };
}

/** Expects the program to succeed, and gives what it printed. */
export async function run(
  program: string,
  args: readonly string[],
  options?: ProgramOptions,
): Promise<string> {
  const { status, stdout, stderr } = await start(program, args, options).exit;
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

export function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'minisql-clients-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
