// One press can ban, mute and save in several subreddits. Each of those reports by itself.
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { ask, type Outcome } from '../../messages';
import { problemOf } from '../../problems';
import { concerns, useLoaded } from '../hooks';
import { Button } from '../parts';

export interface Job {
  /** Such as 'The ban'. */
  doing: string;
  /** Each try has an id of its own. */
  run(id: string): Promise<Outcome>;
}

function Saving({ note, text }: Required<Pick<Outcome, 'note' | 'text'>>) {
  const { value } = useLoaded(() => ask('noteOutcome', note), [], concerns(note.subreddit));
  return (
    <p>
      {value?.text} {text}
    </p>
  );
}

export function useOutcomes() {
  const [lines, setLines] = useState<[Job, Outcome?][]>([]);
  const isClosed = useRef(false);
  useLayoutEffect(
    () => () => {
      isClosed.current = true;
    },
    [],
  );

  async function run(job: Job) {
    const show = (outcome?: Outcome) => setLines((old) => old.map((line) => (line[0] === job ? [job, outcome] : line)));
    show();
    const outcome = await job
      .run(crypto.randomUUID())
      .catch((error) => ({ text: `${job.doing} was not confirmed. ${problemOf(error).message}`, isFailure: true }));
    // A moderator who has closed the panel must not be left believing that the user is banned.
    if (outcome.isFailure && isClosed.current) alert(`Sidenote: ${outcome.text}`);
    show(outcome);
  }

  const draw = (failed: boolean) =>
    lines
      .filter(([, outcome]) => !outcome?.isFailure !== failed)
      .map(([job, { text, note, mayRetry } = { text: `${job.doing}…` }]) =>
        note ? (
          <Saving key={note.id} {...{ note, text }} />
        ) : (
          <p key={job.doing}>
            {text} {mayRetry && <Button onClick={() => run(job)}>Try again</Button>}
          </p>
        ),
      );

  return {
    failures: draw(true),
    others: draw(false),
    /** What is still under way stays in sight. */
    start(...jobs: Job[]) {
      setLines((old) => [...old.filter(([, outcome]) => !outcome), ...jobs.map((job): [Job] => [job])]);
      jobs.forEach(run);
    },
  };
}
