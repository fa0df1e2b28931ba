// Invents schemas, data and queries from a seed. Whatever it makes has one right answer, as a bag of rows.

const LITERALS = {
  integer: ['0', '1', '2', '3', '-1', '7', '100', '-32768'],
  bigint: ['0', '1', '2', '7', '-1', '9007199254740993', '-9007199254740993'],
  'numeric(8,2)': ['0', '1', '2.50', '-1.25', '7', '999999.99', "'NaN'"],
  numeric: ['0', '1.0', '1.00', '2.5', '-1', '12345678901234567890.5'],
  float8: ['0', '1', '2.5', '-1', '7', "'NaN'", "'Infinity'"],
  text: ["''", "'a'", "'ab'", "'abc'", "'B'", "'a '", "'é'", "'😀'", "'\uffff'"],
  'char(3)': ["''", "'a'", "'ab'", "'abc'", "'B'"],
  date: ["'2024-02-29'", "'2000-01-01'", "'1999-12-31'", "'infinity'"],
  boolean: ['true', 'false'],
};
const FAMILIES = [
  ['integer', 'bigint', 'numeric(8,2)', 'numeric'],
  ['integer', 'float8'],
  ['text', 'char(3)'],
  ['date'],
  ['boolean'],
];
const TYPES = [...Object.keys(LITERALS), 'integer', 'integer', 'text'];
/** Without the optimizer, the time of a query is exponential in this. */
const MOST_RELATIONS = 9;
const COMPARISONS = ['=', '=', '=', '<>', '<', '<=', '>', '>='];

/** Equal values of this type can print differently, so which of them a group shows is not fixed. */
const hasTwins = (type) => type === 'numeric';

export class Generator {
  tables = [];
  #state;
  #aliasCount = 0;

  constructor(seed) {
    this.#state = Math.imul(seed + 1, 0x9e3779b1) >>> 0;
    for (const name of ['t1', 't2', 't3']) {
      const columns = this.#times(5, (index) => ({
        name: `c${index}`,
        type: index === 0 ? 'integer' : this.#pick(TYPES),
      }));
      this.tables.push({ name, columns: [{ name: 'id', type: 'integer' }, ...columns] });
    }
  }

  #random() {
    this.#state = (Math.imul(this.#state, 1664525) + 1013904223) >>> 0;
    return this.#state / 2 ** 32;
  }

  #chance = (share) => this.#random() < share;
  #pick = (items) => items[Math.floor(this.#random() * items.length)];
  #oneOf = (...makers) => this.#pick(makers)();
  #times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
  #some = (most, make) => this.#times(1 + Math.floor(this.#random() * most), make);

  #literal(type) {
    return `(${this.#chance(0.15) ? 'NULL' : this.#pick(LITERALS[type])})::${type}`;
  }

  schema() {
    return this.tables.flatMap(({ name, columns }) => {
      const rows = this.#some(
        30,
        (id) => `(${[id, ...columns.slice(1).map(({ type }) => this.#literal(type))]})`,
      );
      return [
        `CREATE TABLE ${name} (${columns.map((each) => `${each.name} ${each.type}`)})`,
        `INSERT INTO ${name} VALUES ${rows}`,
      ];
    });
  }

  indexes() {
    return this.tables.flatMap(({ name, columns }) => {
      const column = () => this.#pick(columns).name;
      const key = () => `${column()} ${this.#pick(['', '', 'DESC', 'NULLS FIRST'])}`;
      return [
        `CREATE UNIQUE INDEX ON ${name} (id)`,
        ...this.#times(4, () => `CREATE INDEX ON ${name} (${this.#some(2, key)})`),
        `CREATE INDEX ON ${name} USING hash (${column()})`,
        `CREATE INDEX ON ${name} (${key()}) WHERE ${column()} IS NOT NULL`,
      ];
    });
  }

  #value(type, columns, depth) {
    const candidates = columns.filter((column) => column.type === type);
    const inner = () => this.#value(type, columns, depth - 1);
    if (depth <= 0 || this.#chance(0.6)) {
      return candidates.length > 0 && this.#chance(0.8) ? this.#pick(candidates).sql : this.#literal(type);
    }
    if (type === 'boolean') return `(${this.#condition(columns, depth - 1)})`;
    const combination = () => {
      if (type === 'text') return `(${inner()} || ${inner()})`;
      const isNumber = FAMILIES[0].includes(type) || type === 'float8';
      return isNumber ? `(${inner()} ${this.#pick(['+', '-'])} ${inner()})` : inner();
    };
    return this.#oneOf(
      combination,
      combination,
      () => `coalesce(${inner()}, ${inner()})`,
      () => `nullif(${inner()}, ${inner()})`,
      () => `CASE WHEN ${this.#condition(columns, depth - 1)} THEN ${inner()} ELSE ${inner()} END`,
      () =>
        hasTwins(type)
          ? inner()
          : `(${this.#subquery(columns, depth - 1, (own) => `max(${this.#own(type, own)})`)})`,
    );
  }

  /** An aggregate's argument must not be made of outer columns alone. */
  #own(type, columns) {
    const value = this.#value(type, columns, 0);
    return type === 'boolean' ? `${value}::integer` : value;
  }

  #subquery(outer, depth, select) {
    const { sql, columns } = this.#from(outer, depth, 1);
    return `SELECT ${select(columns)} FROM ${sql} WHERE ${this.#condition([...columns, ...columns, ...outer], depth)}`;
  }

  #comparison(lefts, rights, depth) {
    const { type } = this.#pick(lefts);
    const other = this.#chance(0.7)
      ? type
      : this.#pick(this.#pick(FAMILIES.filter((family) => family.includes(type))));
    return `${this.#value(type, lefts, depth)} ${this.#pick(COMPARISONS)} ${this.#value(other, rights, depth)}`;
  }

  #condition(columns, depth) {
    const { type, sql } = this.#pick(columns);
    const not = this.#pick(['', 'NOT ']);
    const simple = [
      () => this.#comparison(columns, columns, depth),
      () => this.#comparison(columns, [], 0),
      () => `${sql} IS ${not}NULL`,
      () => `${sql} IS ${not}DISTINCT FROM ${this.#value(type, columns, depth)}`,
      () => `${sql} ${not}IN (${this.#some(7, () => this.#literal(type))})`,
      () => `${sql} ${not}BETWEEN ${this.#literal(type)} AND ${this.#literal(type)}`,
      () => `${this.#value('text', columns, 0)} ${not}LIKE ${this.#pick(["'a%'", "'%b%'", "'_'", "'ab_'"])}`,
    ];
    if (depth <= 0 || this.#chance(0.4)) return this.#oneOf(...simple);
    const inner = () => this.#condition(columns, depth - 1);
    const list = () =>
      this.#subquery(this.#chance(0.5) ? columns : [], depth - 1, (own) => this.#value(type, own, 0));
    return this.#oneOf(
      () => `(${inner()} AND ${inner()})`,
      () => `(${inner()} OR ${inner()})`,
      () => `NOT (${inner()})`,
      () => `${not}EXISTS (${this.#subquery(columns, depth - 1, () => '1')})`,
      () => `${sql} ${not}IN (${list()})`,
      () => `${sql} ${this.#pick(COMPARISONS)} ${this.#pick(['ANY', 'ALL'])} (${list()})`,
    );
  }

  #source(outer, depth) {
    const alias = `a${this.#aliasCount++}`;
    const named = (columns) => columns.map(({ name, type }) => ({ type, sql: `${alias}.${name}` }));
    if (depth <= 0 || this.#chance(0.7)) {
      const { name, columns } = this.#pick(this.tables);
      return { sql: `${name} ${alias}`, columns: named(columns) };
    }
    const types = ['integer', ...this.#some(2, () => this.#pick(TYPES.filter((type) => !hasTwins(type))))];
    const query = this.#query(types, outer, depth - 1);
    return {
      sql: `LATERAL (${query}) ${alias}`,
      columns: named(types.map((type, index) => ({ name: `o${index}`, type }))),
    };
  }

  #from(outer, depth, mostJoins) {
    let { sql, columns } = this.#source(outer, depth);
    for (let joins = Math.floor(this.#random() * (mostJoins + 1)); joins > 0; joins--) {
      const kind = this.#pick(['INNER', 'INNER', 'LEFT', 'LEFT', 'RIGHT', 'FULL']);
      const isLateral = (kind === 'INNER' || kind === 'LEFT') && this.#chance(0.5);
      const right = this.#source(isLateral ? [...outer, ...columns] : outer, depth);
      // PostgreSQL runs a full join only on an equality.
      const integerOf = (side) => this.#pick(side.filter(({ type }) => type === 'integer')).sql;
      const isEquality = kind === 'FULL' || this.#chance(0.5);
      const key = isEquality
        ? `${integerOf(columns)} = ${integerOf(right.columns)}`
        : this.#comparison(columns, right.columns, 0);
      columns = [...columns, ...right.columns];
      sql = `${sql} ${kind} JOIN ${right.sql} ON ${key}${this.#chance(0.3) ? ` AND ${this.#condition(columns, 0)}` : ''}`;
    }
    return { sql, columns };
  }

  #aggregate(type, columns) {
    const filter = this.#chance(0.2) ? ` FILTER (WHERE ${this.#condition(columns, 0)})` : '';
    const argument = this.#value(type, columns, 0);
    if (type === 'boolean') return `bool_or(${argument})${filter}`;
    if (type === 'bigint')
      return this.#oneOf(
        () => `count(*)${filter}`,
        () => `count(${this.#pick(columns).sql})${filter}`,
      );
    return `${this.#pick(type === 'numeric(8,2)' ? ['sum', 'min'] : ['min', 'max'])}(${argument})${filter}`;
  }

  #window(type, columns) {
    const key = () => this.#pick(columns).sql;
    const frame = this.#pick([
      '',
      'GROUPS BETWEEN 1 PRECEDING AND 1 FOLLOWING',
      'RANGE CURRENT ROW',
      'GROUPS 2 PRECEDING EXCLUDE GROUP',
    ]);
    const call =
      type === 'bigint' && this.#chance(0.5)
        ? this.#pick(['rank()', 'dense_rank()'])
        : this.#aggregate(type, columns);
    return `${call} OVER (${this.#chance(0.5) ? `PARTITION BY ${key()}` : ''} ORDER BY ${key()} ${this.#pick(['', 'DESC'])} ${frame})`;
  }

  #select(types, outer, depth) {
    const { sql, columns } = this.#from(outer, depth, 2);
    const visible = [...columns, ...outer];
    const rows = `FROM ${sql}${this.#chance(0.75) ? ` WHERE ${this.#condition(visible, depth)}` : ''}`;
    const list = (make) => types.map((type, index) => `${make(type)} AS o${index}`).join(', ');
    const grouped = () => {
      const keys = this.#some(2, () => this.#pick(columns)).filter(({ type }) => !hasTwins(type));
      const select = list(
        (type) =>
          keys.find((key) => key.type === type && this.#chance(0.7))?.sql ?? this.#aggregate(type, columns),
      );
      const grouping = `${this.#pick(['', '', 'ROLLUP'])}(${keys.map((key) => key.sql)})`;
      const having = this.#chance(0.3) ? ` HAVING count(DISTINCT ${this.#pick(columns).sql}) > 1` : '';
      return `SELECT ${select}, count(*) ${rows} ${keys.length > 0 ? `GROUP BY ${grouping}` : ''}${having}`;
    };
    const plain = () =>
      `SELECT ${this.#pick(['', '', 'DISTINCT '])}${list((type) => this.#value(type, visible, depth))}, 0::bigint ${rows}`;
    return this.#oneOf(
      plain,
      plain,
      grouped,
      () => `SELECT ${list((type) => this.#window(type, columns))}, 0::bigint ${rows}`,
    );
  }

  #query(types, outer, depth) {
    let sql = this.#select(types, outer, depth);
    if (this.#chance(0.15)) {
      sql += ` ${this.#pick(['UNION', 'INTERSECT', 'EXCEPT'])} ${this.#pick(['', 'ALL'])} ${this.#select(types, outer, depth)}`;
    }
    if (!this.#chance(0.25)) return sql;
    // Sorting by every column leaves no choice in which rows the limit keeps.
    const order = [...types, 'bigint'].map(
      (_, index) => `${index + 1} ${this.#pick(['', 'DESC', 'NULLS FIRST'])}`,
    );
    return `${sql} ORDER BY ${order} LIMIT ${this.#pick([1, 3, 10])} OFFSET ${this.#pick([0, 0, 2])}`;
  }

  query() {
    const aliasesBefore = this.#aliasCount;
    const types = this.#some(3, () => this.#pick(TYPES.filter((type) => !hasTwins(type))));
    const sql = this.#query(types, [], 2);
    return this.#aliasCount - aliasesBefore > MOST_RELATIONS ? this.query() : sql;
  }

  /** A write that returns the rows it changed. */
  write() {
    const table = this.#pick(this.tables);
    const columns = table.columns.map(({ name, type }) => ({ type, sql: `${table.name}.${name}` }));
    const where = `WHERE ${this.#condition(columns, 2)} AND id % 3 = ${this.#pick([0, 1, 2])} RETURNING *`;
    if (this.#chance(0.2)) return `DELETE FROM ${table.name} ${where}`;
    const { name, type } = this.#pick(table.columns.slice(1));
    return `UPDATE ${table.name} SET ${name} = ${this.#value(type, columns, 0)} ${where}`;
  }
}
