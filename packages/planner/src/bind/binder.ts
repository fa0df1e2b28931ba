/** Ties together the binding of expressions, queries and writes, which all nest in each other. */

import { SqlError, SqlState } from '@minisql/errors';
import type { FunctionContext } from '@minisql/functions';
import type * as ast from '@minisql/parser';
import { quoteIdentifier } from '@minisql/parser';
import type { ValueContext } from '@minisql/types';
import type { Environment } from '../environment.js';
import { Effort, STEPS_PER_QUERY } from './effort.js';
import { bindExpression } from './expression/bind-expression.js';
import { bindWith } from './query/common-tables.js';
import { bindSelect } from './query/select.js';
import { bindSetOperation, bindValues } from './query/set-operations.js';
import { type Binder, type BoundQuery, type BoundWrite, rootScope, type Scope } from './scope.js';
import { bindChange, bindMerge } from './write/change.js';
import { bindInsert } from './write/insert.js';
import { bindInsteadOf } from './write/instead-of.js';

const MOST_NESTED_VIEWS = 100;

function bindQuery(node: ast.Query, parent: Scope, keepUntyped = false): BoundQuery {
  return bindWith(node.with, parent, (scope) => {
    if (node.kind === 'select') return bindSelect(node, scope, keepUntyped);
    return node.kind === 'values' ? bindValues(node, scope) : bindSetOperation(node, scope);
  });
}

function bindWrite(node: ast.WriteStatement, parent: Scope, counted: boolean): BoundWrite {
  return bindWith(node.with, parent, (scope) => {
    const intercepted = node.kind === 'merge' ? null : bindInsteadOf(node, scope, counted);
    if (intercepted) return intercepted;
    if (node.kind === 'insert') return bindInsert(node, scope, counted);
    return node.kind === 'merge' ? bindMerge(node, scope) : bindChange(node, scope, counted);
  });
}

/** It also serves the immutable functions that are computed while planning. */
function literalContextOf({
  context,
  builtins,
  catalog,
  searchPath,
}: Environment): ValueContext & Pick<FunctionContext, 'quoteIdentifier'> {
  return {
    quoteIdentifier,
    setting: (name) => context.setting(name),
    get transactionTime() {
      return context.transactionTime;
    },
    objectNames: builtins.objectNames(catalog, searchPath),
  };
}

function newBinder(
  environment: Environment,
  tables: Binder['tables'],
  views: readonly number[],
  effort: Effort,
): Binder {
  if (views.length > MOST_NESTED_VIEWS) {
    throw new SqlError(SqlState.statementTooComplex, `views are nested more than ${MOST_NESTED_VIEWS} deep`);
  }
  return {
    environment,
    literalContext: literalContextOf(environment),
    parameterTypes: [...(environment.parameterTypes ?? [])],
    untypedParameters: new Map(),
    tables,
    views,
    expr(node, scope) {
      effort.spend(1, node.span.end);
      return bindExpression(node, scope);
    },
    query(node, scope, keepUntyped) {
      effort.spend(STEPS_PER_QUERY, node.span.end);
      return bindQuery(node, scope, keepUntyped);
    },
    write: bindWrite,
    storedScope(view) {
      const { catalog, builtins, context, searchPath } = environment;
      const stored = { catalog, builtins, context, searchPath: { ...searchPath, schemas: [] } };
      return rootScope(newBinder(stored, tables, view === undefined ? views : [...views, view], effort));
    },
  };
}

/** The outermost scope of a new statement. */
export function statementScope(environment: Environment): Scope {
  return rootScope(newBinder(environment, [], [], new Effort()));
}
