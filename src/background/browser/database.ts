import { openDB } from 'idb';
import type { Store } from '../store';

/** IndexedDB rather than `storage.local`, which content scripts can read and are told every change of. */
function databaseStore(name: string, durability: IDBTransactionDurability): Store {
  const database = openDB(name, 1, { upgrade: (created) => void created.createObjectStore('values') });
  const writing = async () => (await database).transaction('values', 'readwrite', { durability });
  return {
    get: async (key) => (await database).get('values', key),
    list: async (prefix) => (await database).getAll('values', IDBKeyRange.bound(prefix, `${prefix}\uffff`)),
    async set(key, value) {
      const transaction = await writing();
      await Promise.all([transaction.store.put(value, key), transaction.done]);
    },
    async delete(key) {
      const transaction = await writing();
      await Promise.all([transaction.store.delete(key), transaction.done]);
    },
  };
}

export const disk = databaseStore('sidenote', 'strict');
export const cache = databaseStore('sidenote-cache', 'relaxed');
