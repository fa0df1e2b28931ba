export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** How many milliseconds `work` takes. */
export async function elapsed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

const SLOW_MILLIS = 2000;

/** The median time of `work`, after it has warmed up. Work that takes seconds is run once. */
export async function medianTime(work, { warmUps = 3, runs = 7 } = {}) {
  const times = [await elapsed(work)];
  if (times[0] > SLOW_MILLIS) return times[0];
  while (times.length < warmUps + runs) times.push(await elapsed(work));
  return median(times.slice(warmUps));
}

/** Numbers from 0 up to 1, the same for the same seed. */
export function seededRandom(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

function cellText(cell) {
  if (typeof cell !== 'number') return cell;
  return cell >= 1000 ? Math.round(cell).toLocaleString('en-US') : cell.toPrecision(3);
}

/** Prints a Markdown table. */
export function printTable(title, header, rows) {
  const lines = [header, header.map(() => '---'), ...rows.map((row) => row.map(cellText))];
  console.log(`\n### ${title}\n\n${lines.map((line) => `| ${line.join(' | ')} |`).join('\n')}`);
}

/** Prints times with MiniSQL's first, and how many times as fast as each peer it is. */
export function printComparison(title, engines, timesByCase, { withMean = true } = {}) {
  const cases = Object.entries(timesByCase);
  const ratios = cases.map(([, [own, ...peers]]) => peers.map((time) => time / own));
  const peers = engines.slice(1);
  const means = peers.map((_, index) => geometricMean(ratios.map((each) => each[index])));
  printTable(
    title,
    ['', ...engines, ...peers.map((name) => `× ${name}`)],
    [
      ...cases.map(([name, times], index) => [name, ...times, ...ratios[index]]),
      ...(withMean ? [['geometric mean', ...engines.map(() => ''), ...means]] : []),
    ],
  );
}
