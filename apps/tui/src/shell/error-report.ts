import { renderError, toSqlError } from '@minisql/errors';
import type { Notice } from '@minisql/protocol';
import { ScriptError } from '@minisql/transfer';
import type { Theme } from '../text/theme.js';
import { widthOf, wrap } from '../text/width.js';

/** The name of SQL from the prompt or from `-c`, whose errors have no file to name. */
export const TYPED_SOURCE = 'command';

const CONTINUATION = '  ';
const NARROWEST_LINE = 20;
const WIDEST_SOURCE_LINE = 100;
/** The line number and its bar, and an ellipsis at each end. */
const SOURCE_LINE_MARGIN = 14;

function paintLine(line: string, theme: Theme): string {
  return line
    .replace(/^ERROR \w+:/, (label) => theme.strong(theme.error(label)))
    .replace(/^(WARNING|NOTICE|INFO|LOG|DEBUG)( \w+)?:/, theme.warning)
    .replace(/^(DETAIL|HINT|CONTEXT):/, theme.accent)
    .replace(/(?<=^ +\| +)\^+$/, theme.error)
    .replace(/^ +--> .*|^ *\d* \|/, theme.faint);
}

/** Sentences break between words. A line of source is cut to fit already, and its caret must stay under it. */
function wrapLine(line: string, width: number): string[] {
  if (widthOf(line) <= width || /^ *\d* \|/.test(line)) return [line];
  const [first, ...rest] = wrap(line, Math.max(NARROWEST_LINE, width - CONTINUATION.length));
  return [first, ...rest.map((text) => CONTINUATION + text)].map((text) => text.trimEnd());
}

function paint(report: string, width: number, theme: Theme): string {
  return report
    .split('\n')
    .flatMap((line) => wrapLine(line, width))
    .map((line) => paintLine(line, theme))
    .join('\n');
}

function render(thrown: unknown, width: number): string {
  if (!(thrown instanceof ScriptError)) return renderError(toSqlError(thrown));
  const report = thrown.render({ width, measure: widthOf });
  if (thrown.fileName !== TYPED_SOURCE) return report;
  const place = /\n +--> .*/;
  return place.test(report) ? report.replace(place, '') : renderError(thrown);
}

export function reportError(thrown: unknown, screenWidth: number, theme: Theme): string {
  const width = Math.max(NARROWEST_LINE, Math.min(WIDEST_SOURCE_LINE, screenWidth - SOURCE_LINE_MARGIN));
  return paint(render(thrown, width), screenWidth, theme);
}

export function reportNotice(notice: Notice, screenWidth: number, theme: Theme): string {
  // A plain notice has the code of success, which tells the reader nothing.
  return paint(
    renderError(notice, undefined, { severity: notice.severity }).replace(/^(\w+) 00000:/, '$1:'),
    screenWidth,
    theme,
  );
}
