import { useMemo } from 'preact/hooks';
import { DEFAULT_TYPES } from '../../codec/types';
import { problem } from '../../problems';
import type { Settings } from '../../settings';
import { Notices } from '../../ui/panel/Notices';
import { Alert, Select } from '../../ui/parts';
import { useTask } from '../../ui/useTask';
import { currentRoute, go } from '../route';
import { Alerts } from '../unsent/Unsent';
import { useKept } from '../useKept';
import { Browse } from './browse/Browse';
import { ageOf, type Collection } from './collection';
import { Gaps } from './Gaps';
import { History } from './history/History';
import { type Library, useLibrary } from './library';
import { Overview } from './overview/Overview';
import { roomPlan } from './overview/room';
import type { Plan } from './plan';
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
  query: string;
  settings: Settings;
}

function Navigation({ account, subreddit, tab, query }: Omit<Props, 'settings'>) {
  const [search, setSearch] = useKept(`search/${account.name}/${subreddit}`, '');
  if (!tab && query !== search) setSearch(query);
  const routeTo = (name: string, path: string) => `notes/${name}/${path}${!path && search ? `?${search}` : ''}`;
  const chosen = account.subreddits.find((name) => name.toLowerCase() === subreddit.toLowerCase());
  return (
    <div class="row">
      <Select
        label="Subreddit"
        value={subreddit === ALL ? ALL : (chosen ?? '')}
        options={[[ALL, 'All subreddits'], ...account.subreddits.map((name) => [name, `r/${name}`] as const)]}
        onChange={(name) => go(routeTo(name, tab))}
      />
      {subreddit === ALL ? (
        <span class="hint">Choose one for its types, rules, history, pruning and import.</span>
      ) : (
        <nav aria-label="Manager">
          {TABS.map(([path, text]) => (
            <a key={path} href={`#/${routeTo(subreddit, path)}`} aria-current={path === tab ? 'page' : undefined}>
              {text}
            </a>
          ))}
        </nav>
      )}
    </div>
  );
}

function NoSubreddit({ account, subreddit }: Pick<Props, 'account' | 'subreddit'>) {
  if (subreddit !== ALL) return <Alert>{problem('not-moderator').message}</Alert>;
  return (
    <p class="card nothing">
      {account.subreddits.length ? (
        <>
          Sidenote is off in all your subreddits. Switch one on in the <a href="#/settings">settings</a>.
        </>
      ) : (
        'This account moderates no subreddit. Sign in to Reddit as a moderator to see your team’s notes.'
      )}
    </p>
  );
}

function Status({ loaded, names, isAll, tab }: { loaded: Library; names: string[]; isAll: boolean; tab: string }) {
  const [first] = loaded.values();
  // History tells of a loss itself, and is where the notice's button leads.
  const view =
    first?.value && tab === 'history' ? { ...first.value, losses: undefined, readableAt: undefined } : first?.value;
  return (
    <>
      {isAll ? <Gaps loaded={loaded} /> : first && <Notices view={view} problems={[first.problem]} go={go} />}
      {loaded.size < names.length && (
        <p class="notice" role="status">
          Loading{isAll && ` subreddit ${loaded.size + 1} of ${names.length}`}…
        </p>
      )}
      <Alerts subreddits={names} />
    </>
  );
}

/** A preview must not pass off a kept copy as the wiki. */
function withAgeOfCopies(plan: Plan, collections: Collection[]): Plan {
  const times = collections.flatMap(({ subreddit, keptAt }) => (keptAt && plan.changes.has(subreddit) ? keptAt : []));
  if (!times.length) return plan;
  const age = `Reddit cannot be asked just now, so this is worked out from a copy kept ${ageOf(Math.min(...times))}.`;
  return { ...plan, warning: [plan.warning, age].filter(Boolean).join(' ') };
}

export function Manager({ account, subreddit, tab, query, settings }: Props) {
  const isAll = subreddit === ALL;
  const isChosen = (name: string) => (isAll ? !settings.disabled.includes(name) : name === subreddit.toLowerCase());
  const chosen = account.subreddits.filter((name) => isChosen(name.toLowerCase())).join();
  const names = useMemo(() => chosen.split(',').filter(Boolean), [chosen]);
  const loaded = useLibrary(names);
  const collections = useMemo(
    () => [...loaded.values()].flatMap(({ value }) => (value && !value.isUnread ? value : [])),
    [loaded],
  );
  const [collection] = collections;
  const typesIn = (name: string) => loaded.get(name)?.value?.types ?? DEFAULT_TYPES;
  const plans = usePlans(account.name, subreddit, typesIn, names);
  const propose = (plan: Plan) => plans.propose(withAgeOfCopies(plan, collections));
  const [path, , Tab] = (!isAll && TABS.find(([name]) => name === tab)) || TABS[0];
  // History is where a page that cannot be read is restored.
  const ofTab = path === 'history' ? loaded.get(chosen)?.value : collection;

  // Where the notice of a nearly full page leads, from any tab of the browser.
  useTask(async () => {
    // Not by `tab`, which lags the address: the moderator may just have gone elsewhere.
    if (currentRoute().path[2] !== 'make-room' || isAll || !collection) return;
    location.replace(`#/notes/${subreddit}/overview`);
    propose(roomPlan(collection));
  }, [tab, collection]);

  return (
    <div class="manager">
      <Navigation {...{ account, subreddit, query }} tab={path} />
      {names.length ? <Status {...{ loaded, names, isAll }} tab={path} /> : <NoSubreddit {...{ account, subreddit }} />}
      {Tab && ofTab && <Tab {...{ settings, propose }} collection={ofTab} isSaving={plans.isSaving} />}
      {!Tab && names.length > 0 && (
        <Browse
          {...{ collections, settings, query, isAll }}
          place={`${account.name}/${subreddit}`}
          plans={{ ...plans, propose }}
        />
      )}
      {plans.shown}
    </div>
  );
}
