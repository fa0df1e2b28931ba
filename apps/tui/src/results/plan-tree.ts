/** Redraws EXPLAIN's text, in which `->` and indentation give the shape, with the lines of a tree. */
import type { Theme } from '../text/theme.js';
import { printable, wrap } from '../text/width.js';
import type { Grid } from './grid.js';

interface Step {
  readonly indent: number;
  readonly title: string;
  readonly details: string[];
  readonly inputs: Step[];
}

const TEXT_TYPE = 25;
const NARROWEST_TEXT = 20;

export function isPlan({ fields, rows }: Grid): boolean {
  const isText = fields.length === 1 && fields[0].name === 'QUERY PLAN' && fields[0].dataTypeID === TEXT_TYPE;
  return isText && !rows.some(([line]) => line?.includes('\n'));
}

function parseSteps(lines: readonly string[]): Step[] {
  const roots: Step[] = [];
  const path: Step[] = [];
  for (const line of lines) {
    const text = line.trimStart();
    const indent = line.length - text.length;
    while (path.length > 0 && path[path.length - 1].indent >= indent) path.pop();
    const parent = path.at(-1);
    if (parent !== undefined && !/^(->|SubPlan|InitPlan|CTE \S+$)/.test(text)) {
      parent.details.push(text);
      continue;
    }
    const step: Step = { indent, title: text.replace(/^->\s*/, ''), details: [], inputs: [] };
    (parent?.inputs ?? roots).push(step);
    path.push(step);
  }
  return roots;
}

export function drawPlan(grid: Grid, width: number, theme: Theme): string[] {
  const lines: string[] = [];
  function draw(step: Step, branch: string, trunk: string): void {
    const below = trunk + (step.inputs.length > 0 ? '│ ' : '  ');
    const room = Math.max(NARROWEST_TEXT, width - below.length);
    const [title, ...overflow] = wrap(step.title, room);
    lines.push(theme.faint(branch) + title.replace(/^.*?(?= {2}\(|$)/, theme.strong));
    for (const text of [...overflow, ...step.details.flatMap((detail) => wrap(detail, room))]) {
      lines.push(theme.faint(below) + text);
    }
    for (const input of step.inputs) {
      const isLast = input === step.inputs.at(-1);
      draw(input, trunk + (isLast ? '└─ ' : '├─ '), trunk + (isLast ? '   ' : '│  '));
    }
  }
  for (const root of parseSteps(grid.rows.map(([line]) => printable(line ?? '')))) draw(root, '', '');
  return lines;
}
