import type { Subject } from './subject.js';

/** The start and end of each group, by its number. */
export type Captures = (readonly [start: number, end: number] | undefined)[];

/** Given text that a node's automaton accepts, gives the captures with the node's added, or null. */
export type Dissector = (subject: Subject, start: number, end: number, captures: Captures) => Captures | null;
