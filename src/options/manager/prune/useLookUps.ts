import { useState } from 'preact/hooks';
import { extension } from '../../../extension';
import { ask } from '../../../messages';
import { causeOf } from '../../../problems';
import { patiently } from '../../../ui/patiently';
import { useTask } from '../../../ui/useTask';
import type { Collection } from '../collection';
import { type Criteria, lookUpsFor, requestsFor, type Statuses } from './pruning';

/** As long as the worker keeps its answers. */
const KEPT_MS = 2 * 86_400_000;
/** So many failures in a row are Reddit's, not the accounts'. */
const FAILURES_IN_A_ROW = 5;

interface Search {
  rules: Criteria;
  /** Answers from before this time, in milliseconds, are asked for again. */
  since?: number;
}

export interface Findings extends Search {
  checked: number;
  total: number;
  requestsLeft: number;
  /** When Reddit gave the oldest answer so far, in milliseconds. */
  oldestAt?: number;
  /** Missing from a run that was stopped on an earlier visit. */
  statuses?: Statuses;
  failure?: string;
}

/** Looks accounts up one by one. A stopped run is remembered, and resumes from the worker's kept answers. */
export function useLookUps(collection: Collection, onDone: (findings: Findings) => void) {
  const key = `prune/${collection.account}/${collection.subreddit}`.toLowerCase();
  const [running, setRunning] = useState<Search>();
  const [findings, setFindings] = useState<Findings>();
  const [isWaiting, setWaiting] = useState(false);

  function forget() {
    setFindings(undefined);
    extension.storage.local.remove(key);
  }

  async function lookUpAll(search: Search, signal: AbortSignal) {
    const lookUps = lookUpsFor(collection.notes, collection.types, search.rules);
    const statuses: Statuses = new Map();
    const state: Findings = { ...search, checked: 0, total: lookUps.length, requestsLeft: requestsFor(lookUps) };
    let failures = 0;
    for (const lookUp of lookUps) {
      setFindings({ ...state, statuses });
      await extension.storage.local.set({ [key]: { version: 1, at: Date.now(), ...state } });
      const check = () => ask('checkUser', { ...lookUp, since: search.since });
      const { value, problem } = await patiently(check, signal, setWaiting);
      if (value) {
        statuses.set(lookUp.user, value);
        state.oldestAt = Math.min(value.at, state.oldestAt ?? value.at);
      }
      failures = value ? 0 : failures + 1;
      if (problem && failures === FAILURES_IN_A_ROW) {
        return setFindings({ ...state, statuses, failure: `${causeOf(problem)} Resume when that is over.` });
      }
      state.checked++;
      state.requestsLeft -= requestsFor([lookUp]);
    }
    forget();
    onDone({ ...state, statuses });
  }

  useTask(async () => {
    const kept = (await extension.storage.local.get(key))[key] as (Findings & { at: number }) | undefined;
    if (kept && Math.abs(Date.now() - kept.at) < KEPT_MS) setFindings((known) => known ?? kept);
    else extension.storage.local.remove(key);
  }, []);

  useTask((signal) => running && lookUpAll(running, signal).then(() => setRunning(undefined)), [running]);

  return {
    findings,
    isRunning: Boolean(running),
    isWaiting: isWaiting && Boolean(running),
    forget,
    stop: () => setRunning(undefined),
    run(rules: Criteria, since?: number) {
      setWaiting(false);
      setRunning({ rules, since });
    },
  };
}
