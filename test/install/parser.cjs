const assert = require('node:assert/strict');
const { parse, summarize } = require('@minisql/parser');

assert.deepEqual(summarize(parse('select a from t').statements[0]).tables, ['t']);
console.log('The parser can be required.');
