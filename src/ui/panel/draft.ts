import { useEffect } from 'preact/hooks';
import type { Note } from '../../codec/note';
import { extension } from '../../extension';
import { isOrphaned } from '../../messages';
import { useFields } from '../hooks';

export interface Fields {
  text: string;
  /** Undefined until the moderator chooses. */
  type?: string | null;
}

export interface Draft extends Fields {
  version: 1;
  linked?: boolean;
  /** For a ban or mute. Whether there is one is never kept. */
  message?: string;
  /** An edit under way; the new note's own fields wait behind it. */
  edit?: Fields & { note: Note };
}

const EMPTY_DRAFT: Draft = { version: 1, text: '' };

/** A draft that outlives the panel, the tab and the extension's own update. */
export function useDraft(account: string, subreddit: string, user: string) {
  const key = `draft/${account}/${subreddit}/${user}`.toLowerCase();
  const [draft, setDraft, latest] = useFields(EMPTY_DRAFT);

  function update(change: Partial<Draft>) {
    setDraft(change);
    if (isOrphaned()) return;
    const { text, edit, message } = latest.current;
    if (text || edit || message) extension.storage.local.set({ [key]: latest.current });
    else extension.storage.local.remove(key);
  }

  useEffect(() => {
    if (isOrphaned()) return;
    extension.storage.local.get(key).then((stored) => {
      const kept = stored[key] as Draft | undefined;
      // Keys pressed before the draft arrived go after it.
      if (kept && kept.text !== latest.current.text) update({ ...kept, text: kept.text + latest.current.text });
      else if (kept) update(kept);
    });
  }, [key]);

  return { draft, latest, update };
}
