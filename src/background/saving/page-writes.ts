// The writes for a change of types or rules, or for a restore. Pure.
import { applyConfig, type Config } from '../../codec/config';
import { damaged } from '../../codec/json';
import type { NoteChange } from '../../codec/note';
import {
  configIn,
  configOf,
  layoutOf,
  NXG_CONFIG,
  NXG_MANIFEST,
  type Page,
  type Snapshot,
  TOOLBOX,
} from '../../codec/wiki/layout';
import type { Item } from '../../codec/wiki/plan';
import { pagesWritten } from '../../codec/wiki/progress';
import { RESTORE } from '../../codec/wiki/reasons';
import type { Write } from '../../codec/wiki/texts';
import type { WikiChange } from '../../messages';
import type { Entry } from './entry';
import { restoredText } from './replace';

const CONFIG_PAGES = { manifest: NXG_MANIFEST, nxg: NXG_CONFIG, toolbox: TOOLBOX } as const;

/** The next write for a change of types or rules, or for a restore. Null when none is left to make. */
export function otherWrite(pages: Snapshot, item: Item<Entry>): Write<Entry> | null {
  const change = item.entry.changes[item.index] as Exclude<WikiChange, NoteChange>;
  const written = pagesWritten(item.progress);
  const write = (page: Page, text: string, reason: string): Write<Entry> => ({
    page,
    text,
    reason,
    items: [{ ...item, progress: { stage: 'begun', pages: [...written, page.name] } }],
  });
  if (item.entry.isCancelled && !written.length) return null;
  if (change.kind === 'restore') {
    const page = pages.get(change.page);
    const text = page && !written.length ? restoredText(page, change, item.entry.subreddit) : null;
    return page && text !== null ? write(page, text, RESTORE) : null;
  }
  const { error } = layoutOf(pages);
  if (error) throw error;
  const before = configIn(pages);
  const after = applyConfig(before, change);
  for (const [key, name] of Object.entries(CONFIG_PAGES) as [keyof Config, string][]) {
    const [page, text] = [pages.get(name), JSON.stringify(after[key])];
    if (!page || written.includes(name) || text === JSON.stringify(before[key])) continue;
    if (page.text?.trim() && !configOf(page)) throw damaged(`the page ${name} is not valid JSON`);
    return write(page, text, change.kind === 'types' ? 'update note types' : 'update note rules');
  }
  return null;
}
