// A script of named connections that take turns. Each `name> SQL` line is followed by its outcome, indented.
// A statement that meets a lock shows `(waits)`, and its outcome follows the line that lets it go on.
// `name>> SQL` is given the time to end by itself. Each `# title` starts a scenario on an empty database,
// after the lines that come before the first title.

const STEP = /^(\w+)(>>?) (.*)$/;
const COUNTED_COMMANDS = new Set(['INSERT', 'UPDATE', 'DELETE', 'MERGE']);

/** Splits a script into its setup and its scenarios. Joined again, they are the script. */
export function splitScript(script) {
  const [setup, ...scenarios] = script.split(/^(?=# )/m);
  return { setup, scenarios: scenarios.map((text) => ({ title: text.slice(2, text.indexOf('\n')), text })) };
}

async function outcomeOf(client, sql) {
  const lines = [];
  try {
    for (const statement of sql.split('; ')) {
      const { rows, fields, command, rowCount } = await client.run(statement);
      const shown = rows.map((row) => row.map((value) => value ?? '∅').join(' | ') || '(void)');
      lines.push(...(/ORDER BY/.test(statement) ? shown : shown.sort()));
      if (COUNTED_COMMANDS.has(command)) lines.push(`${command} ${rowCount}`);
      else if (fields.length > 0 && rows.length === 0) lines.push('(no rows)');
    }
  } catch (error) {
    if (error.code === undefined) throw error;
    lines.push(`ERROR ${error.code}: ${error.message}`);
  }
  return lines;
}

class Interleaving {
  #clients = new Map();
  /** The statements that have not ended, by connection. */
  #pending = new Map();

  constructor(server) {
    this.server = server;
  }

  /** Starts a line, and gives what happens until every connection is idle or waiting. */
  async step(name, sql, mayWait) {
    if (this.#pending.has(name)) throw new Error(`${name} is still waiting, and cannot run ${sql}`);
    if (!this.#clients.has(name)) this.#clients.set(name, await this.server.connect());
    const running = { outcome: null };
    running.ended = outcomeOf(this.#clients.get(name), sql).then((outcome) => {
      running.outcome = outcome;
    });
    this.#pending.set(name, running);
    if (!mayWait) await running.ended;
    while (!(await this.#isSettled())) await new Promise(setImmediate);
    const lines = [...(running.outcome ?? ['(waits)'])];
    for (const [other, { outcome }] of this.#pending) {
      if (outcome === null) continue;
      this.#pending.delete(other);
      if (other !== name)
        lines.push(...(outcome.length > 0 ? outcome : ['(goes on)']).map((line) => `${other}: ${line}`));
    }
    return lines;
  }

  async #isSettled() {
    const unfinished = () => [...this.#pending].filter(([, { outcome }]) => outcome === null);
    const before = unfinished();
    for (const [name] of before) if (!(await this.server.isWaiting(this.#clients.get(name)))) return false;
    return unfinished().length === before.length;
  }
}

/**
 * Gives a scenario's text with the outcomes that it has on `server`, which has `connect()` and
 * `isWaiting(client)`. A client has `run(sql)`.
 */
export async function replayScenario(setup, text, server) {
  const interleaving = new Interleaving(server);
  for (const line of setup.split('\n')) {
    const [, name, , sql] = STEP.exec(line) ?? [];
    const failure =
      sql && (await interleaving.step(name, sql, false)).find((each) => each.startsWith('ERROR'));
    if (failure) throw new Error(`${sql}: ${failure}`);
  }
  const lines = [];
  for (const line of text.split('\n').filter((each) => !each.startsWith('  '))) {
    lines.push(line);
    const [, name, prompt, sql] = STEP.exec(line) ?? [];
    if (sql) lines.push(...(await interleaving.step(name, sql, prompt === '>')).map((each) => `  ${each}`));
  }
  return lines.join('\n');
}
