// The two sources that need no file: the wiki's history, and the copy that this browser kept.
import { holdsNotes, type Page } from '../../../codec/wiki/layout';
import type { OldPage, WikiNow } from '../../../messages';
import { isGarbled } from './rebuild-settings';
import { CannotRestore, type Source } from './source';

const oldestFirst = (a: OldPage, b: OldPage) => a.revision.time - b.revision.time;

/** Earlier releases kept a damaged page's last good revision with the page alone. */
function unrecorded({ pages, losses }: WikiNow): OldPage[] {
  const isUnrecorded = ({ name }: Page) => !losses.some(({ page }) => page === name);
  return pages
    .filter(isUnrecorded)
    .flatMap(({ name, text, lastGood }) => (lastGood && text !== null ? { page: name, ...lastGood } : []));
}

/** The last good revision of each page that is known to be lost, or else of the one page `only`. */
export async function fromHistory(
  now: WikiNow,
  search: (page: string) => Promise<OldPage | null>,
  only?: string,
): Promise<Source> {
  const isWanted = (name: string) => !only || name === only;
  const pages = [...now.inHistory, ...unrecorded(now)].filter(({ page }) => isWanted(page));
  const garbled = now.pages.filter((page) => !holdsNotes(page.name) && isGarbled(page)).map(({ name }) => name);
  for (const name of only ? [only] : garbled) {
    const found = !pages.some(({ page }) => page === name) && (await search(name));
    if (found) pages.push(found);
  }
  if (pages.length) return { kind: 'pages', pages: pages.sort(oldestFirst) };
  const isRemoved =
    now.losses.some(({ wasRemoved }) => wasRemoved) ||
    now.pages.some(({ name, text }) => name === only && text === null);
  const cause = isRemoved
    ? 'A page that was removed has no history.'
    : 'None of the newest 300 revisions was found to hold much more than the page does now.';
  throw new CannotRestore(`${cause} Use ${now.inBrowser.length ? 'this browser’s copy, or ' : ''}a backup.`);
}

export function fromBrowser({ inBrowser, inHistory }: WikiNow): Source {
  if (inBrowser.length) return { kind: 'pages', pages: inBrowser };
  throw new CannotRestore(
    `This browser has no copy from before the loss. Use ${inHistory.length ? 'History' : 'a teammate’s browser'}, or a backup.`,
  );
}
