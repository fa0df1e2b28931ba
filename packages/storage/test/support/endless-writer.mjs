// Commits numbered rows to the database in argv[2] until it is killed, and prints each number once acknowledged.
import { openStore } from '@minisql/storage';

const store = await openStore(process.argv[2], { checkpointBytes: 500 });
for (;;) {
  const transaction = store.begin();
  const table = store.findTable(1) ?? transaction.createTable(1, [{ layout: 'int32' }]);
  table.insert(transaction.snapshot(), [table.rowCount]);
  await transaction.commit();
  process.stdout.write(`${table.rowCount}\n`);
}
