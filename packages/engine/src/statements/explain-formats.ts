/** A described plan as text or as JSON, with what was measured if it ran. */
import type { Meter } from '@minisql/executor';
import type { ExplainedStep } from '@minisql/planner/internal';

export type Measures = Readonly<{ meter: Meter; timing: boolean }>;

function measuredNote({ plan }: ExplainedStep, { meter, timing }: Measures): string {
  const reading = meter.readingOf(plan);
  if (!reading) return '';
  if (reading.loops === 0) return '  (never executed)';
  return `  (actual ${timing ? `time=${reading.millis.toFixed(3)} ` : ''}rows=${reading.rows} loops=${reading.loops})`;
}

export function planLines(step: ExplainedStep, measures: Measures, indent = '', arrow = ''): string[] {
  const inner = `${indent}${' '.repeat(arrow.length)}  `;
  return [
    indent + arrow + step.title + measuredNote(step, measures),
    ...step.details.map((detail) => inner + detail),
    ...step.inputs.flatMap((input) => planLines(input, measures, inner, '->  ')),
    ...[...step.subplans].flatMap(([name, subplan]) => [
      inner + name,
      ...planLines(subplan, measures, `${inner}  `, '->  '),
    ]),
  ];
}

/** For `JSON.stringify`, which leaves out what is undefined. */
export function planObject(step: ExplainedStep, measures: Measures): object {
  const { title, source, details, inputs, subplans } = step;
  const reading = measures.meter.readingOf(step.plan);
  const plans = [
    ...inputs.map((input) => planObject(input, measures)),
    ...[...subplans].map(([name, subplan]) => ({ 'Subplan Name': name, ...planObject(subplan, measures) })),
  ];
  return {
    'Node Type': title.split(/ (?:on|using) /, 1)[0],
    'Index Name': step.index,
    'Relation Name': source?.table.name,
    Alias: source?.alias,
    'Actual Total Time': reading && measures.timing ? Number(reading.millis.toFixed(3)) : undefined,
    'Actual Rows': reading?.rows,
    'Actual Loops': reading?.loops,
    ...Object.fromEntries(details.map((detail) => detail.split(/: (.*)/s, 2))),
    Plans: plans.length > 0 ? plans : undefined,
  };
}
