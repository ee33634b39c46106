// The writes for a change of types or rules, or for a restore. Pure.
import { applyConfig, type Config, type ConfigChange } from '../../codec/config';
import { damaged } from '../../codec/json';
import {
  configIn,
  configOf,
  layoutOf,
  NXG_CONFIG,
  NXG_MANIFEST,
  type Snapshot,
  TOOLBOX,
} from '../../codec/wiki/layout';
import type { Item } from '../../codec/wiki/plan';
import { pagesWritten } from '../../codec/wiki/progress';
import { RESTORE } from '../../codec/wiki/reasons';
import type { Write } from '../../codec/wiki/texts';
import type { PageChange } from '../../messages';
import type { Entry } from './entry';
import { restoredText } from './replace';

type Restore = Extract<PageChange, { kind: 'restore' }>;

const CONFIG_PAGES = { manifest: NXG_MANIFEST, nxg: NXG_CONFIG, toolbox: TOOLBOX } as const;

type PageText = Omit<Write, 'items'>;

function restoring(pages: Snapshot, change: Restore, subreddit: string): PageText | null {
  const page = pages.get(change.page);
  const text = page ? restoredText(page, change, subreddit) : null;
  return page && text !== null ? { page, text, reason: RESTORE } : null;
}

/** Types and rules lie on up to three pages. This is the first that the change alters and has not yet `written`. */
function configuring(pages: Snapshot, change: ConfigChange, written: string[]): PageText | null {
  const { error } = layoutOf(pages);
  if (error) throw error;
  const before = configIn(pages);
  const after = applyConfig(before, change);
  for (const [key, name] of Object.entries(CONFIG_PAGES) as [keyof Config, string][]) {
    const page = pages.get(name);
    const text = JSON.stringify(after[key]);
    if (!page || written.includes(name) || text === JSON.stringify(before[key])) continue;
    if (page.text?.trim() && !configOf(page)) throw damaged(`the page ${name} is not valid JSON`);
    return { page, text, reason: `update note ${change.kind}` };
  }
  return null;
}

/** The next write for a change of types or rules, or for a restore. Null when none is left to make. */
export function otherWrite(pages: Snapshot, item: Item<Entry>): Write<Entry> | null {
  const { entry, index, progress } = item;
  const change = entry.changes[index] as PageChange;
  const written = pagesWritten(progress);
  if (entry.isCancelled && !written.length) return null;
  if (change.kind === 'restore' && written.length) return null;
  const next =
    change.kind === 'restore' ? restoring(pages, change, entry.subreddit) : configuring(pages, change, written);
  return next && { ...next, items: [{ ...item, progress: { stage: 'begun', pages: [...written, next.page.name] } }] };
}
