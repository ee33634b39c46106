interface Logged {
  at: string;
  kind: string;
  where?: string;
}

interface Area {
  get(key: string): Promise<Record<string, unknown>>;
  set(values: Record<string, unknown>): Promise<void>;
}

const KEPT = 20;
let area: Area | undefined;

/** For diagnostics: kinds and code positions only, since a message could quote a name or a note. */
export const errorLog = {
  recent: [] as Logged[],

  add(kind: string, error: unknown) {
    const where = kind === 'unexpected' ? /[\w-]+\.js:\d+:\d+/.exec((error as Error)?.stack ?? '')?.[0] : undefined;
    this.recent = [...this.recent, { at: new Date().toISOString(), kind, where }].slice(-KEPT);
    area?.set({ errors: this.recent });
  },

  /** Lets the log outlive the worker. */
  async keepIn(storage: Area) {
    const { errors = [] } = await storage.get('errors');
    this.recent = [...(errors as Logged[]), ...this.recent];
    area = storage;
  },
};
