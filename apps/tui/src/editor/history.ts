/** The inputs of earlier sessions: a file that only its owner can read, with one JSON string a line. */
import { appendFileSync, existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';

const MOST_ENTRIES = 1000;
const LONGEST_SAVED = 20_000;
const OWNER_ONLY = { mode: 0o600 } as const;

/** Errs on the side of forgetting: any quoted text in an input that speaks of passwords, and URLs with one. */
function mayHoldPassword(input: string): boolean {
  return (
    (/password|passwd|\bcrypt\s*\(/i.test(input) && /['"$]/.test(input)) || /:\/\/[^\s/:]*:\S*@/.test(input)
  );
}

function parseEntry(line: string): string[] {
  try {
    const entry: unknown = JSON.parse(line);
    return typeof entry === 'string' ? [entry] : [];
  } catch {
    return [];
  }
}

const formatEntry = (entry: string): string => `${JSON.stringify(entry)}\n`;

export class History {
  /** Oldest first. */
  readonly entries: string[] = [];

  /** A file that cannot be used is reported once, and the history then lives in memory. */
  constructor(
    private path: string | null,
    private readonly onFailure: (error: Error) => void,
  ) {
    this.useFile((file) => {
      if (!existsSync(file)) return;
      const saved = readFileSync(file, 'utf8').split('\n');
      this.entries.push(...saved.slice(-MOST_ENTRIES - 1).flatMap(parseEntry));
      if (saved.length <= 2 * MOST_ENTRIES) return;
      const shortened = `${file}.${process.pid}`;
      writeFileSync(shortened, this.entries.map(formatEntry).join(''), OWNER_ONLY);
      renameSync(shortened, file);
    });
  }

  add(input: string): void {
    if (input === this.entries.at(-1) || mayHoldPassword(input)) return;
    this.entries.push(input);
    if (input.length <= LONGEST_SAVED)
      this.useFile((file) => appendFileSync(file, formatEntry(input), OWNER_ONLY));
  }

  private useFile(use: (path: string) => void): void {
    try {
      if (this.path !== null) use(this.path);
    } catch (error) {
      this.path = null;
      this.onFailure(error as Error);
    }
  }
}
