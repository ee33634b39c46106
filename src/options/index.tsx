import { render } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { DEFAULT_TYPES, type NoteType } from '../codec/types';
import { ask } from '../messages';
import { useLoaded } from '../ui/hooks';
import { Backups } from './backup/Backups';
import { Check } from './check/Check';
import { findRedditTab } from './check/tabs';
import { Preferences } from './home/Preferences';
import { Subreddits } from './home/Subreddits';
import { Unsent } from './home/Unsent';
import { Welcome } from './home/Welcome';
import { LookUp } from './LookUp';
import { ALL, Manager } from './manager/Manager';
import { ignoreAccidents } from './presses';
import { Trouble } from './Trouble';
import { useSettings } from './useSettings';

const SECTIONS = [
  ['settings', 'settings', 'Settings'],
  ['notes', `notes/${ALL}`, 'Notes'],
  ['look-up', 'look-up', 'Look up'],
];

function useRoute() {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => addEventListener('hashchange', () => setHash(location.hash)), []);
  return hash.split('/').slice(1);
}

function App() {
  const [route, argument = '', tab = ''] = useRoute();
  const section = route === 'notes' || route === 'look-up' || route === 'welcome' ? route : 'settings';
  const settings = useSettings();
  const [types, setTypes] = useState(DEFAULT_TYPES);
  const addTypes = (found: NoteType[]) =>
    setTypes((known) => [...known, ...found.filter(({ key }) => !known.some((type) => type.key === key))]);
  const { value: account, problem } = useLoaded(() => ask('account', { fresh: true }), []);
  useEffect(() => setTypes(DEFAULT_TYPES), [account?.name]);

  return (
    <>
      <header class="top">
        <h1>
          <img src="/icons/48.png" alt="" /> Sidenote
        </h1>
        <nav aria-label="Sections">
          {SECTIONS.map(([name, path, text]) => (
            <a key={name} href={`#/${path}`} aria-current={name === section ? 'page' : undefined}>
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
        {section === 'welcome' ? (
          settings && <Welcome {...{ account, problem, settings }} />
        ) : (
          <Trouble problem={problem} />
        )}
        {settings && section === 'settings' && (
          <>
            <Unsent />
            <div class="columns">
              {account && <Subreddits key={account.name} account={account} settings={settings} onTypes={addTypes} />}
              <Preferences settings={settings} types={types} />
            </div>
            {account && <Backups key={account.name} account={account} />}
            <Check findTab={findRedditTab} isRoomy />
          </>
        )}
        {settings && section === 'look-up' && (
          <LookUp key={argument} settings={settings} subreddit="" user={argument} />
        )}
        {settings && section === 'notes' && account && (
          <Manager key={`${account.name}/${argument}`} {...{ account, settings, tab }} subreddit={argument || ALL} />
        )}
      </main>
    </>
  );
}

ignoreAccidents();
render(<App />, document.body);
