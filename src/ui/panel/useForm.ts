// Holds the form, and keeps its draft in storage, where it outlives the panel, the tab and the extension's update.
import { useLayoutEffect, useState } from 'preact/hooks';
import { extension } from '../../extension';
import { isOrphaned } from '../../messages';
import { useKeyed } from '../useTask';
import { type Draft, type Edit, EMPTY_DRAFT, EMPTY_FORM, type Fields, type FormEvent, reduce } from './form';
import { UNKNOWN_OCCASION } from './terms';

/** As commits 6ecc4d3 and ecb4fa8 stored it. */
interface FirstDraft extends Fields {
  version: 1;
  linked?: boolean;
  message?: string;
  edit?: Edit;
}

function upgraded(stored: Draft | FirstDraft = EMPTY_DRAFT): Draft {
  if (stored.version === 2) return stored;
  const { message, edit, ...fields } = stored;
  const messages: Draft['messages'] = message ? { [UNKNOWN_OCCASION]: { days: '', message } } : {};
  return { ...fields, version: 2, messages, edits: edit ? [edit] : [] };
}

const isEmpty = ({ text, messages, edits }: Draft) => !text && !edits.length && !Object.keys(messages).length;

/** It goes on working after its panel has closed, so that a note that is refused late is still kept. */
class FormStore {
  form = EMPTY_FORM;
  private key = '';
  /** For the subreddit that is chosen now. The form moves there once the words that came along have gone. */
  private nextKey = '';
  private isRead = false;
  private writes = 0;
  private redraw = () => {};

  dispatch = (event: FormEvent) => {
    const { draft } = this.form;
    this.form = reduce(this.form, event);
    if (this.isRead && event.did !== 'read draft' && this.form.draft !== draft) this.write();
    if (this.nextKey !== this.key && !isEmpty(draft) && isEmpty(this.form.draft) && !isOrphaned())
      this.readFirst(this.nextKey);
    this.redraw();
  };

  /** Words that are typed already stay in the form, and under the key where they began. Returns what stops it. */
  open(key: string, redraw: () => void) {
    this.redraw = redraw;
    this.nextKey = key;
    if (this.key) this.dispatch({ did: 'change subreddit' });
    if (isOrphaned()) return;
    if (isEmpty(this.form.draft)) this.readFirst(key);
    const { onChanged } = extension.storage.local;
    const follow = (changes: Record<string, unknown>) => this.key in changes && this.readAgain();
    onChanged.addListener(follow);
    return () => isOrphaned() || onChanged.removeListener(follow);
  }

  private async read() {
    const { key } = this;
    return upgraded((await extension.storage.local.get(key))[key] as Draft | undefined);
  }

  private async readFirst(key: string) {
    this.key = key;
    this.isRead = false;
    const draft = await this.read();
    if (key !== this.key) return;
    const hasEarlyKeys = !isEmpty(this.form.draft);
    this.isRead = true;
    if (!isEmpty(draft)) this.dispatch({ did: 'read draft', draft, isOpening: true });
    if (hasEarlyKeys) this.write();
  }

  /** Another tab may have changed or saved the same draft. Our own writes come back here too, and change nothing. */
  private async readAgain() {
    const { writes } = this;
    const draft = await this.read();
    const isNews = writes === this.writes && this.isRead && draft.text !== this.form.draft.text;
    if (isNews) this.dispatch({ did: 'read draft', draft, isOpening: false });
  }

  private write() {
    if (isOrphaned()) return;
    this.writes++;
    const { draft } = this.form;
    if (isEmpty(draft)) extension.storage.local.remove(this.key);
    else extension.storage.local.set({ [this.key]: draft });
  }
}

/** One form for each account and user. Its ticks are for one subreddit only. */
export function useForm(account: string, subreddit: string, user: string) {
  const store = useKeyed(() => new FormStore(), [account, user.toLowerCase()]);
  const key = `draft/${account}/${subreddit}/${user}`.toLowerCase();
  const [, redraw] = useState({});
  useLayoutEffect(() => store.open(key, () => redraw({})), [store, key]);
  return [store.form, store.dispatch] as const;
}
