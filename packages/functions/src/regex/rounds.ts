/** Divides the text of a repetition into rounds. Only the last round's captures are kept. */
import type { Captures, Dissector } from './captures.js';
import type { Subject } from './subject.js';
import { type RegexNode, type Repeat, repeatNode } from './tree.js';

/** What remembering a round to try costs, in steps of an automaton. */
const ROUND_COST = 50;

type Round = Readonly<{ from: number; to: number; count: number }>;

function dissectEmptyRound(body: RegexNode, dissectBody: Dissector): Dissector {
  return (subject, _start, end, captures) =>
    subject.spans(body, end, end) ? dissectBody(subject, end, end, captures) : null;
}

/** Where nothing can fail, each round takes the preferred end from which the rest can still be matched. */
function followRounds({ body }: Repeat, anyRounds: RegexNode, dissectBody: Dissector): Dissector {
  const lastRoundStart = (subject: Subject, start: number, end: number): number => {
    const canFinish = subject.starts(anyRounds, start, end);
    let from = start;
    for (;;) {
      const to = subject.searchEnds(body, from, end, (next) =>
        next > from && canFinish.has(next) ? next : null,
      );
      if (to === null || to === end) return from;
      from = to;
    }
  };
  return (subject, start, end, captures) =>
    dissectBody(subject, lastRoundStart(subject, start, end), end, captures);
}

/** Searches depth first, for when a back reference or the count of rounds can rule a division out. */
function searchRounds({ body, min, max }: Repeat, anyRounds: RegexNode, dissectBody: Dissector): Dissector {
  const emptyRound = dissectEmptyRound(body, dissectBody);
  return (subject, start, end, captures) => {
    const canFinish = subject.starts(anyRounds, start, end);
    const pending: Round[] = [{ from: start, to: start, count: 0 }];
    const expanded = new Set<string>();
    for (let round = pending.pop(); round !== undefined; round = pending.pop()) {
      const { from, to, count } = round;
      let result: Captures | null = count === 0 ? captures : dissectBody(subject, from, to, captures);
      if (to === end && count < min) result &&= emptyRound(subject, end, end, captures);
      if (result === null) continue;
      if (to === end) return result;
      const key = `${to} ${max === Infinity ? Math.min(count, min) : count}`;
      if (count === max || expanded.has(key)) continue;
      expanded.add(key);
      const following: Round[] = [];
      subject.searchEnds(body, to, end, (next) => {
        subject.budget.spend(ROUND_COST);
        if (next > to && canFinish.has(next)) following.push({ from: to, to: next, count: count + 1 });
        return null;
      });
      for (const next of following.reverse()) pending.push(next);
    }
    return null;
  };
}

export function dissectRounds(node: Repeat, dissectBody: Dissector): Dissector {
  const { body, min, max } = node;
  const emptyRound = dissectEmptyRound(body, dissectBody);
  const strategy = node.hasBackReferences || max !== Infinity ? searchRounds : followRounds;
  const fullRounds =
    max === 1 ? dissectBody : strategy(node, repeatNode(body, 0, Infinity, null), dissectBody);
  return (subject, start, end, captures) => {
    if (body.kind === 'backReference' && captures[body.index] === undefined) return null;
    if (start < end) return fullRounds(subject, start, end, captures);
    if (min > 0) return emptyRound(subject, start, end, captures);
    return body.preference === 'shortest'
      ? captures
      : (emptyRound(subject, start, end, captures) ?? captures);
  };
}
