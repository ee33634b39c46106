// One subreddit's notes, put together from the worker's pages.
import type { Note } from '../../codec/note';
import { ask, type Outline, type ShownNote } from '../../messages';
import { exactTime, relativeTime } from '../../ui/format';
import { joined, withUnsent } from './joining';

/** All of one subreddit's notes, archives and unsent changes included, newest first. */
export interface Collection extends Omit<Outline, 'pending'> {
  notes: ShownNote[];
  /** The same without unsent changes and alerts. */
  saved: Note[];
}

/** Returns a loader that fetches only the pages whose version it has not seen. */
export function createLoader(subreddit: string) {
  let pages = new Map<string, Note[]>();
  let saved: Note[] = [];
  return async (fresh = false): Promise<Collection> => {
    const { pending, ...outline } = await ask('outline', { subreddit, fresh });
    const current = new Map<string, Note[]>();
    for (const { page, version } of outline.parts) {
      current.set(page + version, pages.get(page + version) ?? (await ask('notesOnPage', { subreddit, page })));
    }
    if ([...current.keys()].join() !== [...pages.keys()].join()) saved = await joined([...current.values()]);
    pages = current;
    return {
      ...outline,
      saved,
      notes: pending.length ? await withUnsent(saved, pending) : saved,
    };
  };
}

/** Why notes may be missing from a collection, if any may. */
export function gapIn({ isWhole, problem }: Collection) {
  if (problem?.kind === 'damaged' || problem?.kind === 'version') return 'a notes page cannot be read';
  return isWhole ? undefined : 'not every page has been read from Reddit yet';
}

export const ageOf = (time: number) => `${relativeTime(time)} (${exactTime(time).slice(0, 16)})`;
