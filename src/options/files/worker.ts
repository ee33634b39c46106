// Reads and merges a file off the page's thread. Long lists pass in and out a batch at a time.
import type { Note } from '../../codec/note';
import type { WikiChange } from '../../messages';
import { csvFile, csvLine } from './csv';
import { BACKUP } from './export';
import { readImport } from './import';
import { type Choices, ImportError, type Imported, type Source } from './imported';
import { mergeImport, type Options, type Target } from './merge';
import { BATCH } from './slices';

const [MAX_MIB, MAX_BACKUP_MIB] = [100, 500];
const REFUSED_SHOWN = 100;

let imported: Imported;
let current: Note[] = [];
let changes: WikiChange[] = [];

const tasks = {
  async read({ file, choices }: { file: Blob; choices: Choices }) {
    const limit = (await file.slice(0, 100).text()).includes(BACKUP) ? MAX_BACKUP_MIB : MAX_MIB;
    if (file.size > limit * 2 ** 20) throw new ImportError(`The file is larger than the limit of ${limit} MiB.`);
    imported = readImport(new Uint8Array(await file.arrayBuffer()), choices);
    return {
      ...imported,
      sources: imported.sources.map(({ subreddit, notes, time }) => ({ subreddit, time, count: notes.length })),
      refused: imported.refused.slice(0, REFUSED_SHOWN).map(({ where, cause }) => `${where}: ${cause}.`),
      refusedCount: imported.refused.length,
    };
  },

  /** With the file's own columns, so that it can be mended and imported. */
  refusedFile: (_: null) =>
    csvFile(
      ['Where', 'Why refused', ...(imported.table?.columns.map(({ name }) => name) ?? ['Entry'])],
      [imported.refused.map(({ where, cause, cells }) => csvLine([where, cause, ...cells])).join('')],
    ),

  /** One of the file's subreddits, with the next batch of its notes. */
  source({ index, start }: { index: number; start: number }): Source {
    const source = imported.sources[index] as Source;
    return { ...source, notes: source.notes.slice(start, start + BATCH) };
  },

  /** Takes the notes of the subreddit for the next merge. */
  remember(notes: Note[]) {
    current.push(...notes);
  },

  merge({ source, target, options }: { source: number; target: Omit<Target, 'notes'>; options: Options }) {
    const notes = current;
    current = [];
    const merged = mergeImport(imported.sources[source] as Source, { ...target, notes }, options);
    changes = merged.changes;
    return { ...merged.summary, total: changes.length };
  },

  /** The next batch of the last merge's changes. */
  changes: (start: number) => changes.slice(start, start + BATCH),
};

export type Tasks = typeof tasks;

addEventListener('message', async ({ data: { task, input }, ports: [port] }) => {
  try {
    port?.postMessage({ value: await tasks[task as keyof Tasks](input as never) });
  } catch (error) {
    port?.postMessage({
      failure: error instanceof ImportError ? error.message : `The file could not be read: ${error}`,
    });
  }
});
