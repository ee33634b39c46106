// On old Reddit's wiki, offers to fill waiting changes into Reddit's own editor. The moderator does the saving.
// https://old.reddit.com/r/SUB/wiki/edit/usernotes, and https://old.reddit.com/r/SUB/wiki/usernotes after a save
import { ask, type EditorState, type Served } from '../../messages';
import { editorAddress, problemOf } from '../../problems';

const [, subreddit] = /^\/r\/(\w+)\/wiki\/(?:edit\/|create\/)?usernotes\/?$/.exec(location.pathname) ?? [];
const account = document.querySelector('#header-bottom-right .user a[href*="/user/"]')?.textContent ?? undefined;
const form = document.querySelector<HTMLFormElement>('form#editform');
const field = (name: string) => form?.elements.namedItem(name) as HTMLInputElement;

const box = document.createElement('div');
box.style.cssText = 'margin:8px 0;padding:8px;border:1px solid;border-radius:4px;font-size:13px;max-width:60em';
const line = document.createElement('p');
const button = Object.assign(document.createElement('button'), { type: 'button', textContent: 'Fill in my changes' });

/** Undefined where the form may hold something else than the wiki's latest revision. */
let served: Served | undefined;

function show({ waiting, message, isRefusal }: EditorState) {
  if (!message) return box.remove();
  line.role = isRefusal ? 'alert' : 'status';
  line.textContent = `Sidenote: ${message}`;
  if (!line.isConnected) box.append(line);
  if (waiting && !button.isConnected) box.append(button);
  if (!box.isConnected) form?.before(box);
}

const showFailure = (error: unknown) => show({ waiting: 0, message: problemOf(error).message, isRefusal: true });

function watchEditor(subreddit: string) {
  const [content, previous] = [field('content'), field('previous')];
  const report = () => ask('editorOpened', { subreddit, account, served }).then(show, showFailure);

  // The Back button can bring an old page, and an address can bring any text.
  const [visit] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  const isLatest = visit?.type !== 'back_forward' && !/[?&](content|previous|v)=/.test(location.search);
  if (isLatest) served = { text: content.defaultValue, revision: previous.value };
  report();

  // On a conflict, Reddit's script puts the newer page and its revision into the form, perhaps with entities.
  let [revision, submitted] = [previous.value, ''];
  const noteSubmitted = () => {
    submitted = content.value;
  };
  addEventListener('submit', noteSubmitted, true);
  new MutationObserver(() => {
    if (previous.value === revision) return;
    revision = previous.value;
    // A reason that we set is about changes which the form no longer holds.
    if (field('reason').value.includes('via Sidenote [')) field('reason').value = '';
    const isPlain = submitted && content.value !== submitted && !/&#?\w+;/.test(content.value);
    served = isPlain ? { text: content.value, revision } : undefined;
    report();
  }).observe(previous, { attributes: true });

  button.addEventListener('click', async ({ isTrusted }) => {
    if (!isTrusted) return;
    const base = served;
    const state = await ask('fillEditor', { subreddit, account, served }).catch(showFailure);
    if (!state || base !== served) return;
    if (state.filled) {
      content.value = state.filled.text;
      field('reason').value = state.filled.reason;
    }
    show(state);
  });
}

/** The page that follows a save gives neither the text nor its revision, so only the editor can confirm it. */
async function leadBackToEditor(subreddit: string) {
  if (!(await ask('filledIn', { subreddit }).catch(() => false))) return;
  const link = Object.assign(document.createElement('a'), {
    href: editorAddress(subreddit),
    textContent: 'Open the editor once more',
  });
  box.append('Sidenote: your changes count as unsent until it has seen them on this page. ', link, '.');
  document.querySelector('.wiki-page-content, [role=main]')?.prepend(box);
}

if (subreddit) (form ? watchEditor : leadBackToEditor)(subreddit);
