export { Catalog } from './catalog.js';
export { committedCatalog } from './committed.js';
export { dependenciesOf, FIRST_USER_OID, neededBy } from './dependencies.js';
export type { ObjectChange } from './grouping.js';
export type * from './objects.js';
export * from './properties.js';
export { fromRecord, toRecord } from './records.js';
export * from './search-path.js';
