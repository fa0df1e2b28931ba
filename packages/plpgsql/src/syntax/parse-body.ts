import { notSupported } from '@minisql/errors';
import { arrayOf, BOOLEAN, INT4, NAME, OID, type SqlType, TEXT } from '@minisql/types';
import { readBlock } from './blocks.js';
import { Reader } from './reader.js';
import { readStatement } from './statements.js';
import type { Program, Signature, Variable } from './tree.js';

/** In a trigger function these follow NEW and OLD, in this order. */
const TRIGGER_VARIABLES: Readonly<Record<string, SqlType>> = {
  tg_op: TEXT,
  tg_name: NAME,
  tg_when: TEXT,
  tg_level: TEXT,
  tg_relid: OID,
  tg_relname: NAME,
  tg_table_name: NAME,
  tg_table_schema: NAME,
  tg_nargs: INT4,
  tg_argv: arrayOf(TEXT),
};

const CONFLICT_RULES = { error: 'error', use_variable: 'variable', use_column: 'column' } as const;

/** Gives the outputs. */
function declareParameters(reader: Reader): Variable[] {
  const { kind, parameters } = reader.signature;
  if (kind === 'trigger') {
    for (const name of ['new', 'old']) reader.declare({ name, type: { kind: 'triggerRow' } });
    for (const [name, type] of Object.entries(TRIGGER_VARIABLES))
      reader.declare({ name, type: { kind: 'fixed', type } });
  }
  return parameters.flatMap(({ name, isOutput }, index) => {
    const variable = reader.declare({ name: name ?? `$${index + 1}`, type: { kind: 'parameter' } });
    reader.alias(`$${index + 1}`, variable);
    return isOutput ? [variable] : [];
  });
}

/** `#variable_conflict use_column` */
function readDirectives(reader: Reader): Program['onConflict'] {
  let onConflict: Program['onConflict'] = 'error';
  while (reader.accept('#')) {
    if (reader.at('option', 'print_strict_params')) throw notSupported(`#${reader.token.value}`);
    reader.expect('variable_conflict');
    const rule = reader.acceptOneOf(['error', 'use_variable', 'use_column']);
    if (rule === null) throw reader.unexpected();
    onConflict = CONFLICT_RULES[rule];
  }
  return onConflict;
}

/** Reads a body, or throws. The span of an error is a place in `body`. */
export function parseBody(body: string, signature: Signature): Program {
  const reader = new Reader(body, signature, readStatement);
  return reader.inScope(signature.name, () => {
    const outputs = declareParameters(reader);
    if (signature.kind === 'function') reader.declare({ name: '$0', type: { kind: 'result' } });
    const found = reader.declare({ name: 'found', type: { kind: 'fixed', type: BOOLEAN } });
    const onConflict = readDirectives(reader);
    const { line } = reader;
    const block = { ...readBlock(reader, reader.acceptLabel()), line };
    reader.accept(';');
    if (reader.token.kind !== 'end') throw reader.unexpected();
    return { signature, variables: reader.variables, outputs, found, block, onConflict };
  });
}
