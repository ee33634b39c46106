export interface Store {
  get<T>(key: string): Promise<T | undefined>;
  /** In key order. */
  list<T>(prefix: string): Promise<T[]>;
  set(key: string, value: unknown): Promise<void>;
  delete(key: string): Promise<void>;
}

export function memoryStore(): Store {
  const values = new Map<string, unknown>();
  const get = async <T>(key: string) => structuredClone(values.get(key)) as T;
  return {
    get,
    list: <T>(prefix: string) =>
      Promise.all(
        [...values.keys()]
          .filter((key) => key.startsWith(prefix))
          .sort()
          .map(get<T>),
      ),
    set: async (key, value) => void values.set(key, structuredClone(value)),
    delete: async (key) => void values.delete(key),
  };
}
