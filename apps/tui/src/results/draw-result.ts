import type { Theme } from '../text/theme.js';
import type { Grid } from './grid.js';
import { drawMarkdown } from './markdown.js';
import { drawPlan, isPlan } from './plan-tree.js';
import { drawRecord } from './record.js';
import { drawTable, fitColumns, measureColumns } from './table.js';

/** The modes that lay a result out for reading, as opposed to the formats that programs read. */
export type Layout = 'table' | 'record' | 'markdown';

/** The lines of a whole result. A table that cannot fit in `width` becomes records. */
export function* drawResult(grid: Grid, layout: Layout, width: number, theme: Theme): Generator<string> {
  if (layout === 'markdown') return yield* drawMarkdown(grid);
  if (isPlan(grid)) return yield* drawPlan(grid, width, theme);
  const columns = layout === 'table' ? fitColumns(measureColumns(grid), width) : null;
  if (columns !== null) return yield* drawTable(grid, columns, theme);
  for (const [index, row] of grid.rows.entries())
    yield* drawRecord(grid.fields, row, index + 1, width, theme);
}
