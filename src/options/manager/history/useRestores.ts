import { useState } from 'preact/hooks';
import { ask, type WikiNow } from '../../../messages';
import { causeOf, problemOf } from '../../../problems';
import { patiently, WAITING_FOR_REDDIT } from '../../../ui/patiently';
import { useKeyed, useTask } from '../../../ui/useTask';
import { type Choices, planRestore, type Restore } from './plan-restore';
import { CannotRestore, type Source } from './source';

export interface Target {
  subreddit: string;
  sourceFor(now: WikiNow): Source | Promise<Source>;
}

/** For one subreddit: what a restore would do, or why there can be none. */
export type Prepared = { subreddit: string } & ({ source: Source; restore: Restore } | { failure: string });

type Reading = { now: WikiNow; source: Source };

function explain(error: unknown) {
  return error instanceof CannotRestore ? error.message : causeOf(problemOf(error));
}

/** A kept copy will not do, since it may be of the very page that is lost. */
async function read(target: Target, isUrgent: boolean, signal: AbortSignal, onWaiting: (isWaiting: boolean) => void) {
  const request = () => ask('wikiNow', { subreddit: target.subreddit, isUrgent });
  const { value: now, problem } = await patiently(request, signal, onWaiting);
  if (problem) throw new CannotRestore(`${causeOf(problem)} A restore must compare with the wiki as it is now.`);
  return { now: now as WikiNow, source: await target.sourceFor(now as WikiNow) };
}

/** Reads each wiki once for these `targets`, and plans again at each new choice. `outcomes` always fit both. */
export function useRestores(targets: Target[], choices: Choices) {
  const [tries, setTries] = useState(0);
  const [status, setStatus] = useState('');
  const readings = useKeyed(() => new Map<Target, Reading>(), [targets, tries]);
  const [planned, setPlanned] = useState<{ readings: unknown; choices: Choices; outcomes: Prepared[] }>();

  async function plan(target: Target, signal: AbortSignal): Promise<Prepared> {
    const { subreddit } = target;
    const comparing = `Comparing with r/${subreddit}…`;
    setStatus(comparing);
    const onWaiting = (isWaiting: boolean) => setStatus(isWaiting ? WAITING_FOR_REDDIT : comparing);
    const reading = readings.get(target) ?? (await read(target, targets.length === 1, signal, onWaiting));
    readings.set(target, reading);
    const restore = await planRestore(reading.now, reading.source, choices, (page) =>
      ask('pageNow', { subreddit, page }),
    );
    return { subreddit, source: reading.source, restore };
  }

  useTask(
    async (signal) => {
      const outcomes: Prepared[] = [];
      for (const target of targets) {
        outcomes.push(
          await plan(target, signal).catch((error) => ({ subreddit: target.subreddit, failure: explain(error) })),
        );
        signal.throwIfAborted();
      }
      setPlanned({ readings, choices, outcomes });
    },
    [readings, choices],
  );

  const outcomes = planned?.readings === readings ? planned.outcomes : undefined;
  return {
    status,
    outcomes,
    /** False while `outcomes` are still those of an earlier choice. */
    isCurrent: outcomes !== undefined && planned?.choices === choices,
    tryAgain: () => setTries(tries + 1),
  };
}
