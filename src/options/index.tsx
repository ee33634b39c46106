import { render } from 'preact';
import { useState } from 'preact/hooks';
import { DEFAULT_TYPES, type NoteType } from '../codec/types';
import { ask, type Output } from '../messages';
import type { Settings } from '../settings';
import { useLoaded } from '../ui/useLoaded';
import { Backups } from './backup/Backups';
import { Changes } from './changes/Changes';
import { Check } from './check/Check';
import { findRedditTab } from './check/tabs';
import { FailedOrders } from './home/FailedOrders';
import { Preferences } from './home/Preferences';
import { Subreddits } from './home/Subreddits';
import { Welcome } from './home/Welcome';
import { LookUp } from './LookUp';
import { ALL, Manager } from './manager/Manager';
import { NewNotes } from './new/NewNotes';
import { ignoreAccidents } from './presses';
import { useRoute } from './route';
import { Trouble } from './Trouble';
import { Unsent } from './unsent/Unsent';
import { useSettings } from './useSettings';

const SECTIONS = [
  ['settings', 'settings', 'Settings'],
  ['notes', `notes/${ALL}`, 'Notes'],
  ['new', 'new', 'New'],
  ['changes', 'changes', 'Recent changes'],
  ['look-up', 'look-up', 'Look up'],
];

interface Props {
  account?: Output<'account'>;
  settings: Settings;
}

function Home({ account, settings }: Props) {
  const [types, setTypes] = useState(DEFAULT_TYPES);
  const addTypes = (found: NoteType[]) =>
    setTypes((known) => [...known, ...found.filter(({ key }) => !known.some((type) => type.key === key))]);
  return (
    <>
      <FailedOrders />
      <Unsent />
      <div class="columns">
        {account && <Subreddits account={account} settings={settings} onTypes={addTypes} />}
        <Preferences settings={settings} types={types} />
      </div>
      {account && <Backups account={account} />}
    </>
  );
}

function Section({
  account,
  settings,
  section,
  route,
}: Props & { section: string; route: ReturnType<typeof useRoute> }) {
  const [, argument = '', tab = ''] = route.path;
  if (section === 'look-up') return <LookUp key={argument} settings={settings} subreddit="" user={argument} />;
  if (section === 'settings') {
    return (
      <>
        <Home key={account?.name} {...{ account, settings }} />
        <Check findTab={findRedditTab} isRoomy />
      </>
    );
  }
  if (!account) return null;
  if (section === 'new') return <NewNotes key={account.name} settings={settings} />;
  if (section === 'changes') return <Changes key={account.name} account={account.name} />;
  const subreddit = argument || ALL;
  return (
    <Manager key={`${account.name}/${subreddit}`} {...{ account, settings, subreddit, tab }} query={route.query} />
  );
}

function App() {
  const route = useRoute();
  const isWelcome = route.path[0] === 'welcome';
  const section = SECTIONS.find(([name]) => name === route.path[0])?.[0] ?? 'settings';
  const settings = useSettings();
  const { value: account, problem } = useLoaded(() => ask('account', { fresh: true }), []);
  return (
    <>
      <header class="top">
        <h1>
          <img src="/icons/48.png" alt="" /> Sidenote
        </h1>
        <nav aria-label="Sections">
          {SECTIONS.map(([name, path, text]) => (
            <a key={name} href={`#/${path}`} aria-current={name === section && !isWelcome ? 'page' : undefined}>
              {text}
            </a>
          ))}
        </nav>
        {account && (
          <span class="actions hint">
            Signed in as u/{account.name}
            {location.search === '?incognito' && ', in incognito'}
          </span>
        )}
      </header>
      <main>
        {!isWelcome && <Trouble problem={problem} />}
        {settings && isWelcome && <Welcome {...{ account, problem, settings }} />}
        {settings && !isWelcome && <Section {...{ account, settings, section, route }} />}
      </main>
    </>
  );
}

ignoreAccidents();
render(<App />, document.body);
