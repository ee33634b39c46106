// On old Reddit's wiki, offers to fill waiting changes into Reddit's own editor. The moderator does the saving.
// https://old.reddit.com/r/SUB/wiki/edit/usernotes, and https://old.reddit.com/r/SUB/wiki/usernotes after a save
import { ask, type EditorState, type Served } from '../../messages';
import { editorAddress, problemOf } from '../../problems';

const PATH = /^\/r\/(\w+)\/wiki\/(?:edit\/|create\/)?usernotes\/?$/;

const create = <Tag extends keyof HTMLElementTagNameMap>(tag: Tag, properties: object = {}) =>
  Object.assign(document.createElement(tag), properties);

function createBox(signal: AbortSignal) {
  const box = create('div');
  box.style.cssText = 'margin:8px 0;padding:8px;border:1px solid;border-radius:4px;font-size:13px';
  signal.addEventListener('abort', () => box.remove());
  return box;
}

/** The Back button can bring an old page, and an address can bring any text. */
function isFreshlyServed() {
  const [visit] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  return visit?.type !== 'back_forward' && !/[?&](content|previous|v)=/.test(location.search);
}

function watchEditor(subreddit: string, form: HTMLFormElement, box: HTMLElement) {
  const field = (name: string) => form.elements.namedItem(name) as HTMLInputElement;
  const [content, previous, reason] = [field('content'), field('previous'), field('reason')];
  const account = document.querySelector('#header-bottom-right .user a[href*="/user/"]')?.textContent;
  const line = create('p');
  const button = create('button', { type: 'button', textContent: 'Fill in my changes' });
  let revision = previous.value;
  let submitted = '';
  /** Undefined where the form may hold something else than the wiki's latest revision. */
  let served: Served | undefined = isFreshlyServed() ? { text: content.defaultValue, revision } : undefined;

  function show({ waiting, message, isRefusal, filled }: EditorState) {
    if (filled) {
      content.value = filled.text;
      reason.value = filled.reason;
    }
    if (!message) return box.remove();
    line.role = isRefusal ? 'alert' : 'status';
    line.textContent = `Sidenote: ${message}`;
    if (!box.isConnected) form.before(box);
    if (!line.isConnected) box.append(line);
    if (waiting && !button.isConnected) box.append(button);
  }

  async function send(request: 'editorOpened' | 'fillEditor') {
    const base = served;
    const state = await ask(request, { subreddit, account, served }).catch((error) => ({
      waiting: 0,
      message: problemOf(error).message,
      isRefusal: true,
    }));
    if (base === served) show(state);
  }

  /** On a conflict, Reddit's script puts the newer page and its revision into the form, perhaps with entities. */
  function onRevisionChange() {
    if (previous.value === revision) return;
    revision = previous.value;
    // A reason that we set is about changes which the form no longer holds.
    if (reason.value.includes('via Sidenote [')) reason.value = '';
    const isPlain = submitted && content.value !== submitted && !/&#?\w+;/.test(content.value);
    served = isPlain ? { text: content.value, revision } : undefined;
    send('editorOpened');
  }

  function onSubmit() {
    submitted = content.value;
  }

  addEventListener('submit', onSubmit, true);
  new MutationObserver(onRevisionChange).observe(previous, { attributes: true });
  button.addEventListener('click', ({ isTrusted }) => isTrusted && send('fillEditor'));
  send('editorOpened');
}

/** The page that follows a save does not give its revision, so only the editor can confirm a change. */
async function leadBackToEditor(subreddit: string, box: HTMLElement) {
  if (!(await ask('filledIn', { subreddit }).catch(() => false))) return;
  const link = create('a', { href: editorAddress(subreddit), textContent: 'Open the editor once more' });
  box.append('Sidenote: your changes count as unsent until it has seen them on this page. ', link, '.');
  document.querySelector('.wiki-page-content, [role=main]')?.prepend(box);
}

/** A script that joins an open page, as after an update, stays out: the form may have changed since it was served. */
export function watchWiki(signal: AbortSignal) {
  const [, subreddit] = PATH.exec(location.pathname) ?? [];
  if (!subreddit) return;
  document.addEventListener('DOMContentLoaded', () => {
    const form = document.querySelector<HTMLFormElement>('form#editform');
    if (form) watchEditor(subreddit, form, createBox(signal));
    else leadBackToEditor(subreddit, createBox(signal));
  });
}
