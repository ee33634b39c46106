// Recent changes: what I did in the last seven days, and whether each change still holds.
import { useState } from 'preact/hooks';
import { ask, type RecentChanges } from '../../messages';
import { causeOf } from '../../problems';
import { Button } from '../../ui/parts';
import { useLoaded } from '../../ui/useLoaded';
import { holding, inPlace } from '../inPlace';
import { ageOf } from '../manager/collection';
import type { Job } from '../manager/jobs/job';
import { Trouble } from '../Trouble';
import { type ChangeInTeam, ChangeRow, needsLook } from './ChangeRow';

const STEP = 100;

type Acted = { id: string; item: ChangeInTeam; position: number; job: Job; sent: string[] };

/** Reddit is asked when the list opens, and on request. An event only needs the pages that the worker has. */
function useRecentChanges() {
  const [check, setCheck] = useState({ isWanted: true });
  async function load() {
    const fresh = check.isWanted;
    check.isWanted = false;
    return ask('recentChanges', { fresh });
  }
  const { value, problem } = useLoaded(load, [check], { staleOn: () => true });
  return { teams: value, problem, checkAgain: () => setCheck({ isWanted: true }) };
}

/** What does not hold comes first, and then the newest. A row keeps its rank once it is shown, and a new one leads. */
function useOrder(teams: RecentChanges[] = []) {
  const [ranks] = useState(() => new Map<string, number>());
  const all = teams.flatMap((team) => team.changes.map((change) => ({ team, change })));
  all.sort((a, b) => Number(needsLook(a.change)) - Number(needsLook(b.change)) || a.change.time - b.change.time);
  for (const { change } of all) ranks.set(change.id, ranks.get(change.id) ?? ranks.size);
  const rankOf = ({ change }: ChangeInTeam) => ranks.get(change.id) ?? 0;
  return all.sort((a, b) => rankOf(b) - rankOf(a));
}

function List({ account, teams }: { account: string; teams: RecentChanges[] }) {
  const [acted, setActed] = useState<Acted[]>([]);
  const [limit, setLimit] = useState(STEP);
  // What is done from a row is told in that row, and does not push in as a new one.
  const others = useOrder(teams).filter(({ change }) => !acted.some(({ sent }) => sent.includes(change.id)));
  const rows = inPlace(others, acted, ({ change }) => change.id);
  const actedOn = ({ change }: ChangeInTeam) => acted.find(({ id }) => id === change.id);

  function follow(item: ChangeInTeam, position: number, job: Job) {
    const sent = [...(actedOn(item)?.sent ?? []), ...job.sent.map(({ id }) => id)];
    setActed(holding(acted, { id: item.change.id, item, position, job, sent }));
  }

  if (!rows.length) return <p class="nothing">You have changed no usernote in this browser in the last seven days.</p>;
  return (
    <>
      <ul class="rows" aria-label="Recent changes">
        {rows.slice(0, limit).map((row, position) => (
          <ChangeRow
            key={row.change.id}
            {...(actedOn(row)?.item ?? row)}
            account={account}
            job={actedOn(row)?.job}
            onJob={(job) => follow(actedOn(row)?.item ?? row, position, job)}
          />
        ))}
      </ul>
      {rows.length > limit && (
        <div class="row">
          <Button onClick={() => setLimit(limit + STEP)}>Show more</Button>
        </div>
      )}
    </>
  );
}

export function Changes({ account }: { account: string }) {
  const { teams, problem, checkAgain } = useRecentChanges();
  return (
    <section class="card stack">
      <div class="row">
        <h2>Recent changes</h2>
        <span class="actions">
          <Button disabled={!teams && !problem} onClick={checkAgain}>
            Check again
          </Button>
        </span>
      </div>
      <p class="hint">
        Your changes to usernotes in this browser, for seven days. If another save has undone one, a click makes it
        again.
      </p>
      <Trouble problem={problem} />
      {!teams && !problem && <p role="status">Checking them against the wiki…</p>}
      {teams?.map(
        ({ subreddit, problem, checkedAt }) =>
          problem && (
            <p key={subreddit} class="notice">
              r/{subreddit} could not be checked. {causeOf(problem)}{' '}
              {checkedAt > 0 && `It was last checked ${ageOf(checkedAt)}.`}
            </p>
          ),
      )}
      {teams && <List {...{ account, teams }} />}
    </section>
  );
}
