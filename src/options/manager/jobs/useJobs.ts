// The jobs of this tab, newest first. They outlast a reload, and a visit to another screen.
import { useState } from 'preact/hooks';
import type { Job } from './job';

const lists = new Map<string, Job[]>();

function stored(key: string): Job[] {
  const found = JSON.parse(sessionStorage.getItem(key) ?? 'null');
  // Version 1 held only the last job.
  if (found?.version === 1) return [{ ...found, key }];
  return found?.jobs ?? [];
}

function storeAll() {
  for (const [key, list] of lists) {
    const jobs = list.map(({ handing, ...job }) => (handing ? { ...job, stopped: 'The page was closed.' } : job));
    sessionStorage.setItem(key, JSON.stringify({ version: 2, jobs }));
  }
}

addEventListener('pagehide', storeAll);

export function useJobs(account: string, place: string) {
  const key = `job/${account}/${place}`.toLowerCase();
  const [, redraw] = useState({});
  if (!lists.has(key)) lists.set(key, stored(key));
  function update(change: (jobs: Job[]) => Job[]) {
    lists.set(key, change(lists.get(key) ?? []));
    redraw({});
  }
  return [lists.get(key) ?? [], update] as const;
}
