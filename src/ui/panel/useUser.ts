// Everything that the worker knows about one user in one subreddit, kept current.
import { keyOf, newestFirst } from '../../codec/note';
import { ask, type History, type RestrictionKind, type View } from '../../messages';
import { changeIn, useLoaded } from '../useLoaded';
import { useKeyed, useTask } from '../useTask';
import type { Row } from './useDeeds';

const LEAST_WAIT_MS = 2000;

interface Asked {
  account: string;
  subreddit: string;
  user: string;
  /** Shown until the worker answers. */
  initial?: View;
}

/** The usernotes, each with its copies on Reddit, and Reddit's other notes. */
function allNotes(view: View, record?: History): Row[] {
  const copies = new Map(record?.copies);
  const usernotes = view.notes[0] ?? [];
  const joined = copies.size ? usernotes.map((note) => ({ ...note, copies: copies.get(keyOf(note)) })) : usernotes;
  return [...joined, ...(record?.notes ?? [])].sort(newestFirst);
}

/** Reddit's own lists are asked only about what is `ticked`. */
export function useUser({ account, subreddit, user, initial }: Asked, ticked: RestrictionKind[]) {
  const keys = [subreddit, user.toLowerCase()];
  const staleOn = changeIn(subreddit);
  const asking = useKeyed(() => ({ subreddit, user, opening: crypto.randomUUID(), isWanted: false, ticked }), keys);
  asking.ticked = ticked;

  async function loadNotes() {
    return ask('notes', { subreddit, users: [user] });
  }
  const wiki = useLoaded(loadNotes, keys, { staleOn, initial });
  const record = useLoaded(() => ask('history', asking), keys, { staleOn });
  const setup = useLoaded(() => ask('formSetup', asking), keys, { staleOn });
  const naming = useLoaded(() => ask('notesNaming', { subreddit, users: [user] }), keys, { staleOn });
  const view = wiki.value?.account === account ? wiki.value : undefined;

  // The worker looks at Reddit when it is asked to: now, or once the rate limit has passed.
  const retryAt = view?.problem?.retryAt ?? 0;
  useTask(
    async (signal) => {
      if (retryAt) await new Promise((resume) => setTimeout(resume, Math.max(LEAST_WAIT_MS, retryAt - Date.now())));
      if (!signal.aborted) await ask('refresh', { subreddit, when: 'now', users: [user] }).catch(() => {});
    },
    [...keys, retryAt],
  );

  // What is in force and the last ban come from Reddit's record and its lists, so the form's setup follows both.
  useTask(async () => (ticked[0] || record.value) && setup.reload(), [ticked.join(), record.value?.summary.join()]);

  // The form's types must not flicker while Reddit renews its cookie, which makes everything load again.
  const known = useKeyed(() => ({ setup: setup.value, view }), keys);
  known.setup = setup.value ?? known.setup;
  known.view = view ?? known.view;

  return {
    view,
    wiki,
    hasLoaded: known.view !== undefined,
    record: record.value,
    setup: known.setup,
    restrictions: (!wiki.problem && known.setup?.restrictions) || [],
    team: known.view?.hasSettings ? known.view : (known.setup?.team ?? null),
    notes: view ? allNotes(view, record.value) : [],
    /** Notes on other accounts that name this one. */
    naming: naming.value?.[0] ?? [],
    /** Shows a change at once, without waiting for the worker to announce it. */
    showChange: async () => wiki.reload(await loadNotes()),
    fetchRecord() {
      asking.isWanted = true;
      record.reload();
    },
  };
}

export type UserData = ReturnType<typeof useUser>;
