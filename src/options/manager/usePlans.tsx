import { useCallback, useState } from 'preact/hooks';
import type { NoteType } from '../../codec/types';
import { ask, type Unsent } from '../../messages';
import { isAlert } from '../../problems';
import { useLoaded } from '../../ui/useLoaded';
import { useTask } from '../../ui/useTask';
import { JobLine } from './jobs/JobLine';
import { type Job, jobFor, startPlan, startUndo } from './jobs/job';
import { useJobs } from './jobs/useJobs';
import { Preview } from './Preview';
import type { Plan } from './plan';

function waitingIn(subreddits: Iterable<string>, entries: Unsent[] = []) {
  const names = new Set([...subreddits].map((name) => name.toLowerCase()));
  return entries.filter(
    ({ details, problem }) => names.has(details?.subreddit.toLowerCase() ?? '') && !isAlert(problem),
  );
}

/** Jobs for what waits and has no line yet. A typed note that is simply on its way needs none. */
function strays(waiting: Unsent[], known: Set<string>) {
  return waiting.flatMap((entry) => {
    const needsLine = entry.problem || entry.left > 1;
    return entry.details && needsLine && !known.has(entry.id) ? jobFor(entry, entry.details) : [];
  });
}

/**
 * Takes a plan through its preview, to Reddit, and back on Undo. `shown` is what there is to see of that. Whatever else
 * waits in `subreddits` gets a line too.
 */
export function usePlans(
  account: string,
  place: string,
  typesIn: (subreddit: string) => NoteType[],
  subreddits: string[] = [],
) {
  const [proposed, setProposed] = useState<Plan>();
  const [jobs, update] = useJobs(account, place);
  const [over, setOver] = useState<Job[]>([]);
  const markOver = useCallback((job: Job) => setOver((others) => [...others, job]), []);
  const { value: unsent } = useLoaded(() => ask('unsent', { maxLines: 1 }), [], { staleOn: () => true });

  const [known] = useState(() => new Set<string>());
  for (const { id } of jobs.flatMap(({ sent }) => sent)) known.add(id);
  useTask(async () => {
    const found = strays(waitingIn(subreddits, unsent), known);
    if (found.length) update((others) => [...found.reverse(), ...others]);
  }, [unsent]);

  /** A finished job's line makes way for the next change. One that still waits never does. */
  function run(plan: Plan) {
    const job = startPlan(account, plan);
    update((others) => [job, ...others.filter((other) => !over.includes(other))]);
    setOver([]);
    setProposed(undefined);
    plan.onConfirm?.();
    return job;
  }

  function show(job: Job) {
    update((all) => {
      const position = all.findIndex(({ key }) => key === job.key);
      return position < 0 ? [job, ...all] : all.with(position, job);
    });
  }

  const shown = (
    <>
      {jobs.length > 0 && (
        <section class="jobs" aria-label="Your changes">
          {jobs.map((job) => (
            <JobLine
              key={job.key}
              job={job}
              onOver={markOver}
              onUndo={show}
              onDismiss={() => update((all) => all.filter((other) => other !== job))}
            />
          ))}
        </section>
      )}
      {proposed && (
        <Preview
          key={proposed}
          plan={proposed}
          typesIn={typesIn}
          waiting={waitingIn(proposed.changes.keys(), unsent).reduce((sum, { left }) => sum + (left || 1), 0)}
          onClose={() => setProposed(undefined)}
          onConfirm={run}
        />
      )}
    </>
  );
  return {
    shown,
    isSaving: jobs.some((job) => !over.includes(job)),
    propose(plan: Plan) {
      if (plan.isSmall) run(plan);
      else setProposed(plan);
    },
    /** Starts it without a preview, and returns its job. */
    run,
    undo: (job: Job) => show(startUndo(job)),
  };
}

export type Plans = ReturnType<typeof usePlans>;
