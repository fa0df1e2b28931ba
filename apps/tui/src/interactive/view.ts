/** What the live part of the screen shows. Every line is painted, and fits the terminal's width. */
export type View =
  | Readonly<{
      kind: 'prompt';
      lines: readonly string[];
      cursor: Readonly<{ x: number; y: number }>;
      /** The completion menu, the search or a hint. */
      below: readonly string[];
    }>
  | Readonly<{ kind: 'activity'; line: string }>
  | Readonly<{ kind: 'viewer'; lines: readonly string[]; status: string; height: number }>
  | Readonly<{ kind: 'blank' }>;

export type Size = Readonly<{ width: number; height: number }>;

export const BLANK: View = { kind: 'blank' };
