import { useEffect, useState } from 'preact/hooks';
import { plural, relativeTime } from '../../ui/format';
import { Alert, Button, Time } from '../../ui/parts';
import { WAITING_FOR_REDDIT } from '../../ui/patiently';
import { useLoaded } from '../../ui/useLoaded';
import { download } from '../files/export';
import { some } from '../files/imported';
import { timeFor } from '../manager/budget';
import { ageOf } from '../manager/collection';
import { Table } from '../manager/Table';
import { type Backup, type BackupResult, backupOf, REQUESTS_EACH, type Saved, type Times } from './backup';
import { Restore } from './Restore';
import '../manager/manager.css';

/** A longer list is folded. */
const MOST_UNFOLDED = 10;

function Report({ outcomes, saved }: { outcomes: BackupResult[]; saved?: Saved }) {
  const read = outcomes.filter(({ part }) => part);
  const total = read.reduce((sum, { count = 0 }) => sum + count, 0);
  const faults = [
    ...Map.groupBy(
      outcomes,
      ({ part, fault }) =>
        fault && `${part ? 'Incomplete' : 'Not in the backup'}. ${fault.replace(/^./, (first) => first.toUpperCase())}`,
    ),
  ].filter(([fault]) => fault);
  return (
    <>
      {saved && (
        <p role="status">
          <b>
            Saved {plural(total, 'note')} of {plural(read.length, 'subreddit')}
          </b>{' '}
          as {saved.name}. The notes in it are private, so keep it somewhere safe.{' '}
          <Button kind="quiet" onClick={() => download(saved.name, saved.file)}>
            Download again
          </Button>
        </p>
      )}
      <Alert>
        {faults.length > 0 &&
          faults.map(([fault, list]) => (
            <p key={fault}>
              <b>
                {some(
                  list.map(({ subreddit }) => `r/${subreddit}`),
                  list.length,
                )}
              </b>
              : {fault}.
            </p>
          ))}
      </Alert>
      {read.some(({ keptAt }) => keptAt) && (
        <div class="notice">
          {read.map(
            ({ subreddit, keptAt }) =>
              keptAt && (
                <p key={subreddit}>
                  r/{subreddit} came from the copy kept in this browser, last checked {ageOf(keptAt)}.
                </p>
              ),
          )}
        </div>
      )}
    </>
  );
}

function Progress({ backup, total }: { backup: Backup; total: number }) {
  const { stage, outcomes } = backup;
  const rest = timeFor((total - outcomes.length) * REQUESTS_EACH);
  return (
    <>
      <progress aria-label="Subreddits read" value={outcomes.length} max={total} />
      <p role="status">
        Read {outcomes.length} of {plural(total, 'subreddit')}.{' '}
        {stage === 'stopped' ? 'Stopped.' : 'Keep this tab open.'}{' '}
        {stage === 'waiting' && `${WAITING_FOR_REDDIT} The rest takes ${rest}.`}
      </p>
    </>
  );
}

function LastBackups({ subreddits, times }: { subreddits: string[]; times: Times }) {
  const timeOf = (name: string) => (Object.hasOwn(times, name.toLowerCase()) ? times[name.toLowerCase()] : undefined);
  const never = subreddits.filter((name) => !timeOf(name));
  return (
    <details open={subreddits.length <= MOST_UNFOLDED}>
      <summary class="hint">
        {never.length ? `${plural(never.length, 'subreddit')} never backed up` : 'Every subreddit has been backed up'}
      </summary>
      <Table
        caption="Backups made in this browser"
        head={['Subreddit', 'Last backed up']}
        rows={subreddits.map((name) => {
          const { at, keptAt } = timeOf(name) ?? {};
          const when = at && (
            <span key={name}>
              <Time time={at} />
              {keptAt && `, from a copy last checked ${relativeTime(keptAt)}`}
            </span>
          );
          return [`r/${name}`, when || 'never'];
        })}
      />
    </details>
  );
}

function useBackup(account: string) {
  const backup = backupOf(account);
  const [, redraw] = useState({});
  useEffect(() => {
    backup.onChange = () => redraw({});
    backup.onChange();
  }, [backup]);
  return backup;
}

export function Backups({ account }: { account: { name: string; subreddits: string[] } }) {
  const { subreddits } = account;
  const backup = useBackup(account.name);
  const { stage, outcomes, saved } = backup;
  const { value: times = {} } = useLoaded(() => backup.times(), [backup, stage === 'over']);
  if (!subreddits.length) return null;
  const isRunning = stage === 'reading' || stage === 'waiting';
  return (
    <section class="card stack">
      <h2>Backups</h2>
      <p class="hint">
        One file with the notes, archives, types and rules of every subreddit that you moderate, safe whatever happens
        to Reddit. Making it takes {timeFor(subreddits.length * REQUESTS_EACH)}.
      </p>
      {(isRunning || stage === 'stopped') && <Progress backup={backup} total={subreddits.length} />}
      <div class="row">
        {isRunning ? (
          <Button onClick={() => backup.stop()}>Cancel</Button>
        ) : (
          <Button kind="primary" onClick={() => backup.run(subreddits, true)}>
            {stage === 'stopped' ? 'Resume' : 'Back up everything'}
          </Button>
        )}
        {(stage === 'waiting' || stage === 'stopped') && (
          <Button onClick={() => backup.run(subreddits, false)}>Finish now, from kept copies</Button>
        )}
      </div>
      {stage === 'over' && <Report {...{ outcomes, saved }} />}
      <LastBackups {...{ subreddits, times }} />
      <Restore account={account} />
    </section>
  );
}
