export { beforeCommit, type DdlResult, dropTemporaryObjects, executeDdl } from './execute-ddl.js';
export type { SchemaHost } from './host.js';
export {
  type RestoredCatalog,
  restoreCatalog,
  withoutTemporaryObjects,
  writeSchemaRecords,
} from './records.js';
