import { render } from 'preact';
import { useState } from 'preact/hooks';
import browser from 'webextension-polyfill';
import { ask, type Output } from '../messages';
import { editorAddress, isAlert } from '../problems';
import type { Settings } from '../settings';
import type { TabStatus } from '../tab';
import { clockTime, plural } from '../ui/format';
import { Alert, Button } from '../ui/parts';
import { useLoaded } from '../ui/useLoaded';
import { useTask } from '../ui/useTask';
import { Check } from './check/Check';
import { statusOf } from './check/tabs';
import { FailedOrders } from './home/FailedOrders';
import { LookUp } from './LookUp';
import { ignoreAccidents } from './presses';
import { Trouble } from './Trouble';
import { useSettings } from './useSettings';

const RECOUNT_MS = 1000;

const [tab] = await browser.tabs.query({ active: true, currentWindow: true });
const redditTab = /^https:\/\/([\w-]+\.)*reddit\.com\//.test(tab?.url ?? '') ? tab?.id : undefined;
const subreddit = /^https:\/\/[\w.-]*reddit\.com\/(?:r|mod)\/(\w+)/.exec(tab?.url ?? '')?.[1]?.toLowerCase();

const open = (route: string) => ask('openOptions', { route }).then(() => close());

/** For what asks nothing of Reddit, and changes with no event to say so. */
async function repeat(signal: AbortSignal, task: () => Promise<unknown>) {
  while (!signal.aborted) {
    await task();
    await new Promise((resume) => setTimeout(resume, RECOUNT_MS));
  }
}

/** Through the worker, which opens the page as this tab's account. */
const Link = ({ route, children }: { route: string; children: string }) => (
  <a
    href={`index.html#/${route}`}
    onClick={(event) => {
      event.preventDefault();
      open(route);
    }}
  >
    {children}
  </a>
);

function Badges({ whyNone }: { whyNone: string }) {
  const [status, setStatus] = useState<TabStatus | null>();
  // The page may still be loading.
  useTask((signal) => {
    if (redditTab !== undefined) return repeat(signal, () => statusOf(redditTab).then(setStatus));
  }, []);
  if (redditTab === undefined) return <p>This tab is not on Reddit.</p>;
  if (status === undefined) return <p>Counting badges…</p>;
  if (!status) return <p>Refresh this tab to get badges.</p>;
  if (status.visibleBadges) return <p>{plural(status.visibleBadges, 'badge')} on this page.</p>;
  if (!status.authors) return <p>No badges on this page. {whyNone}</p>;
  return (
    <Alert>
      This page has {plural(status.authors, 'name')}, but no badge can be seen. Reddit may have changed. Look a user up
      below, and run the check.
    </Alert>
  );
}

function ThisTab({ account, own, settings }: { account: Output<'account'>; own?: string; settings: Settings }) {
  let whyNone = '';
  if (!account.subreddits.length) whyNone = `u/${account.name} moderates no subreddit.`;
  else if (own && settings.disabled.includes(own.toLowerCase())) whyNone = `Sidenote is off in r/${own}.`;
  else if (own && account.withoutWiki.includes(own)) whyNone = 'Ask for the permission “Manage Wiki Pages”.';
  return (
    <div class="row this-tab">
      <Badges whyNone={whyNone} />
      {own && <Link route={`notes/${own}`}>{`All notes in r/${own}`}</Link>}
    </div>
  );
}

const always = { staleOn: () => true };

/** From the kept pages, so it costs no request. */
function News({ settings: { disabled: except } }: { settings: Settings }) {
  const { value } = useLoaded(() => ask('countNewNotes', { except }), [except.join()], always);
  const { notes = 0, deletions = 0 } = value ?? {};
  const counts = [notes && plural(notes, 'new note'), deletions && plural(deletions, 'deletion')].filter(Boolean);
  return <Link route="new">{counts.length ? `${counts.join(' and ')} by teammates` : 'New from teammates'}</Link>;
}

function RequestsLeft() {
  const [budget, setBudget] = useState<Output<'requestsLeft'>>();
  useTask((signal) => repeat(signal, () => ask('requestsLeft', {}).then(setBudget, () => setBudget(undefined))), []);
  if (!budget) return <p class="hint">&nbsp;</p>;
  const { left, renewsAt } = budget;
  const renewal = renewsAt ? `they renew by ${clockTime(renewsAt)}` : 'they renew every ten minutes';
  return (
    <p
      class="hint"
      title="Reddit limits each account, across all its tabs and tools. Sidenote keeps the last for bans."
    >
      {plural(left, 'request')} to Reddit left; {renewal}.
    </p>
  );
}

function Unsent() {
  const { value: unsent = [] } = useLoaded(() => ask('unsent', { maxLines: 0 }), [], always);
  const stuck = unsent.filter(({ problem }) => problem && problem.kind !== 'rate-limited' && !isAlert(problem)).length;
  const undone = unsent.filter(({ problem }) => isAlert(problem)).length;
  const waiting = unsent.length - stuck - undone;
  const closedIn = unsent.find(({ problem }) => problem?.kind === 'closed')?.details?.subreddit;
  return (
    <>
      {stuck > 0 && (
        <p class="notice">
          <Link route="settings">{plural(stuck, 'unsent note')}</Link>, kept on this computer.{' '}
          {closedIn && (
            <a href={editorAddress(closedIn)} target="_blank" rel="noreferrer">
              Open the wiki editor
            </a>
          )}
        </p>
      )}
      {undone > 0 && (
        <p class="notice">
          <Link route="changes">{plural(undone, 'change')}</Link> of yours to look at again.
        </p>
      )}
      {waiting > 0 && <p class="hint">{plural(waiting, 'change')} on the way to Reddit.</p>}
    </>
  );
}

function Popup() {
  const settings = useSettings();
  const { value: account, problem } = useLoaded(() => ask('account', { fresh: false }), []);
  // A new invitation or permission arrives as a change of account, so the popup need not wait for this.
  useTask(() => ask('account', { fresh: true }).catch(() => {}), []);
  const own = account?.subreddits.find((name) => name.toLowerCase() === subreddit);
  return (
    <main class="stack">
      <div class="row">
        <h1>Sidenote</h1>
        {account && <span class="hint">as u/{account.name}</span>}
        <span class="actions">
          <Button onClick={() => open('settings')}>Options</Button>
        </span>
      </div>
      <Trouble problem={problem} />
      {account && settings && <ThisTab {...{ account, own, settings }} />}
      {account && settings && (
        <div class="row this-tab">
          <News settings={settings} />
          <Link route="changes">Recent changes</Link>
        </div>
      )}
      {account && <FailedOrders />}
      <Unsent />
      {settings && <LookUp settings={settings} subreddit={own ?? ''} />}
      <Check findTab={() => redditTab} />
      {account && <RequestsLeft />}
    </main>
  );
}

ignoreAccidents();
render(<Popup />, document.body);
