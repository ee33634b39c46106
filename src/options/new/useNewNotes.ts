import { useState } from 'preact/hooks';
import { ask, type NewItem, type Output } from '../../messages';
import { isPassing, type Problem, problemOf } from '../../problems';
import { whenShown } from '../../ui/shown';
import { useKeyed, useTask } from '../../ui/useTask';

export type List = Output<'newNotes'>;

export interface Behind {
  name: string;
  listedAt: number;
  problem: Problem;
}

interface Visit {
  list?: List;
  isChecking: boolean;
  behind: Behind[];
  problem?: Problem;
}

export const idOf = ({ subreddit, key }: NewItem) => `${subreddit}\n${key}`;

/** The stalest first, so that a second try goes on where the first ran out. Those never read cost most, and go last. */
const inOrder = ({ subreddits }: List) =>
  subreddits.toSorted((a, b) => Number(!a.listedAt) - Number(!b.listedAt) || a.listedAt - b.listedAt);

async function updateAll(list: List, signal: AbortSignal): Promise<Behind[]> {
  const behind: Behind[] = [];
  let stoppedBy: Problem | undefined;
  for (const { name, listedAt } of inOrder(list)) {
    signal.throwIfAborted();
    const problem = stoppedBy ?? (await ask('updateNewNotes', { subreddit: name }).then(() => undefined, problemOf));
    if (problem) behind.push({ name, listedAt, problem });
    // Without a connection or requests, the rest would fare no better.
    if (problem && isPassing(problem)) stoppedBy = problem;
  }
  return behind;
}

/** Shows the kept notes at once, then asks Reddit. What was new on arriving stays new until the page is left. */
export function useNewNotes(except: string[]) {
  const [visit, setVisit] = useState<Visit>({ isChecking: true, behind: [] });
  const [round, setRound] = useState(0);
  const visitId = useKeyed(() => crypto.randomUUID(), []);

  async function show(signal: AbortSignal) {
    await whenShown();
    const list = await ask('newNotes', { except, visit: visitId });
    signal.throwIfAborted();
    setVisit((shown) => ({ ...shown, list }));
    return list;
  }

  useTask(
    async (signal) => {
      setVisit(({ list }) => ({ list, isChecking: true, behind: [] }));
      try {
        const behind = await updateAll(await show(signal), signal);
        const { account, seen } = await show(signal);
        await ask('markSeen', { account, visit: visitId, seen });
        setVisit(({ list }) => ({ list, isChecking: false, behind }));
      } catch (error) {
        if (!signal.aborted)
          setVisit(({ list }) => ({ list, isChecking: false, behind: [], problem: problemOf(error) }));
      }
    },
    [round, except.join()],
  );

  return { ...visit, checkAgain: () => setRound(round + 1) };
}
