// Whether a page that has just been read is damaged or wiped, and what it last held.
import { PageError } from '../../codec/json';
import { allNotes, type Notebook } from '../../codec/notebook';
import { RETIRED_SHARD } from '../../codec/shard';
import { decode, holdsNotes, open, type Page } from '../../codec/wiki/layout';
import { readReason } from '../../codec/wiki/reasons';
import type { Revision, Wiki } from '../../reddit/wiki';

const REVISIONS_SEARCHED = 25;
/** Fewer notes than this can go in one ordinary edit. */
const WIPE = 5;

/**
 * Null unless the page is damaged, or has been emptied by something that did not say it meant to.
 * `listed` are the wiki's latest revisions, newest first.
 */
export async function lastGoodOf(
  page: Page,
  _kept: Page | undefined,
  wiki: Wiki,
  listed: Revision[],
): Promise<Page['lastGood']> {
  if (!holdsNotes(page.name) || !page.revision || page.text === RETIRED_SHARD) return undefined;
  const state = open(page);
  const isEmpty = (notebook: Notebook) => !Object.keys(notebook.users).length;
  if (state instanceof PageError ? state.kind !== 'damaged' : !isEmpty(state)) return null;
  const known = listed.filter((revision) => revision.page === page.name);
  const isEnough = known.length >= REVISIONS_SEARCHED || known.some((revision) => readReason(revision).base === '');
  const revisions = isEnough ? known : (await wiki.revisions(page.name, 100)).items;
  const isBlank = !/"blob"\s*:\s*"[^"]/.test(page.text ?? '');
  for (const revision of revisions
    .slice(
      Math.max(
        0,
        revisions.findIndex(({ id }) => id === page.revision),
      ),
    )
    .slice(0, REVISIONS_SEARCHED)) {
    const { token, verb } = readReason(revision);
    const text = revision.id === page.revision ? page.text : (await wiki.read(page.name, revision.id))?.text;
    const notebook = revision.id === page.revision ? state : decode(page.name, text ?? '');
    if (notebook instanceof PageError) continue;
    const isMeant = token || (!isBlank && (verb === 'prune' || verb === 'delete'));
    if (isEmpty(notebook) && !isMeant) continue;
    const wasWiped = !isEmpty(notebook) && (isBlank || allNotes(notebook).length >= WIPE);
    return state instanceof PageError || wasWiped ? { revision, text: text ?? '' } : null;
  }
  return null;
}
