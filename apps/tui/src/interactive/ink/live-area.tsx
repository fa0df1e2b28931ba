import { Box, Text, useCursor } from 'ink';
import type { ReactElement } from 'react';
import type { View } from '../view.js';

function Lines({ lines }: { lines: readonly string[] }): ReactElement {
  return <Text>{lines.join('\n')}</Text>;
}

/** The part of the screen that is redrawn: under the finished output, and never as tall as the terminal. */
export function LiveArea({ view }: { view: View }): ReactElement {
  useCursor().setCursorPosition(view.kind === 'prompt' ? view.cursor : undefined);
  switch (view.kind) {
    case 'prompt':
      return <Lines lines={[...view.lines, ...view.below]} />;
    case 'activity':
      return <Text wrap="truncate">{view.line}</Text>;
    case 'viewer':
      return (
        <Box flexDirection="column" justifyContent="space-between" height={view.height}>
          <Lines lines={view.lines.slice(0, view.height - 1)} />
          <Text>{view.status}</Text>
        </Box>
      );
    case 'blank':
      return <Box height={1} />;
  }
}
