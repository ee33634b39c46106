import { useEffect, useMemo } from 'preact/hooks';
import { DEFAULT_TYPES } from '../../codec/types';
import { problem } from '../../problems';
import type { Settings } from '../../settings';
import { Notices } from '../../ui/panel/Notices';
import { Alert, Select } from '../../ui/parts';
import { Browse } from './browse/Browse';
import { Gaps } from './Gaps';
import { History } from './history/History';
import { useLibrary } from './library';
import { Overview } from './overview/Overview';
import { makeRoom } from './overview/room';
import { Prune } from './prune/Prune';
import { Rules } from './rules/Rules';
import { Transfer } from './transfer/Transfer';
import { Types } from './types/Types';
import { usePlans } from './usePlans';
import './manager.css';

/** No one moderates r/all, so the name is free. */
export const ALL = 'all';

const TABS = [
  ['', 'Browse', null],
  ['overview', 'Overview', Overview],
  ['types', 'Types', Types],
  ['rules', 'Rules', Rules],
  ['prune', 'Prune', Prune],
  ['history', 'History', History],
  ['transfer', 'Import and export', Transfer],
] as const;

interface Props {
  account: { name: string; subreddits: string[] };
  subreddit: string;
  tab: string;
  settings: Settings;
}

const go = (route: string) => location.assign(`#/${route}`);

export function Manager({ account, subreddit, tab, settings }: Props) {
  const isAll = subreddit === ALL;
  const isChosen = (name: string) => (isAll ? !settings.disabled.includes(name) : name === subreddit.toLowerCase());
  const names = account.subreddits.filter((name) => isChosen(name.toLowerCase()));
  const loaded = useLibrary(names);
  const collections = useMemo(
    () => [...loaded.values()].flatMap(({ value }) => (value && !value.isUnread ? value : [])),
    [loaded],
  );
  const typesIn = (name: string) => loaded.get(name)?.value?.types ?? DEFAULT_TYPES;
  const { propose, isSaving, shown } = usePlans(account.name, subreddit, typesIn);

  const single = isAll ? undefined : loaded.get(names[0] ?? '');
  const [path, , Tab] = (!isAll && TABS.find(([name]) => name === tab)) || TABS[0];
  // Where the notice of a nearly full page leads, from any tab of the browser.
  useEffect(() => {
    // Not by `tab`, which lags the address: the moderator may just have gone elsewhere.
    if (location.hash.split('/')[3] !== 'make-room' || !single?.value || single.value.isUnread) return;
    location.replace(`#/notes/${subreddit}/overview`);
    propose(makeRoom(single.value));
  }, [tab, single]);
  return (
    <div class="manager">
      <div class="row">
        <Select
          label="Subreddit"
          value={isAll ? ALL : (names[0] ?? '')}
          options={[[ALL, 'All subreddits'], ...account.subreddits.map((name) => [name, `r/${name}`] as const)]}
          onChange={(name) => go(`notes/${name}/${path}`)}
        />
        <nav aria-label="Manager">
          {(isAll ? [] : TABS).map(([name, text]) => (
            <a key={name} href={`#/notes/${subreddit}/${name}`} aria-current={name === path ? 'page' : undefined}>
              {text}
            </a>
          ))}
        </nav>
        {isAll && names.length > 0 && (
          <span class="hint">Choose one for its types, rules, history, pruning and import.</span>
        )}
      </div>
      {isAll && !names.length && (
        <p class="card nothing">
          {account.subreddits.length ? (
            <>
              Sidenote is off in all your subreddits. Switch one on in the <a href="#/settings">settings</a>.
            </>
          ) : (
            'This account moderates no subreddit. Sign in to Reddit as a moderator to see your team’s notes.'
          )}
        </p>
      )}
      {!isAll && !names.length && <Alert>{problem('not-moderator').message}</Alert>}
      {single && (
        <Notices view={single.value} problems={[single.problem, ...(single.value?.unsentProblems ?? [])]} go={go} />
      )}
      {isAll && <Gaps loaded={loaded} />}
      {loaded.size < names.length && (
        <p class="notice" role="status">
          Loading{isAll && ` subreddit ${loaded.size + 1} of ${names.length}`}…
        </p>
      )}
      {shown}
      {Tab && collections[0] && <Tab collection={collections[0]} {...{ settings, propose, isSaving }} />}
      {!Tab && names.length > 0 && <Browse {...{ collections, settings, propose, isSaving, isAll }} />}
    </div>
  );
}
