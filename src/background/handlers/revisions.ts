import { PageError } from '../../codec/json';
import { diffNotes } from '../../codec/note';
import { decode, type Page } from '../../codec/wiki/layout';
import { notesIn } from '../../codec/wiki/loss';
import type { RevisionsReplies } from '../../messages';
import { fail } from '../../problems';
import type { Urgency } from '../../reddit/budget';
import { attempt } from '../reading';
import type { Subreddit } from '../subreddit';
import { searchHistory } from '../wiki/bisect';
import type { Context, Handlers } from './context';

const EVERYTHING = { level: 'all' } as const;

/** A page that has been removed leaves no revision, so those that the listing does not name are asked about. */
async function readAfresh({ pages }: Subreddit, urgency: Urgency) {
  const kept = await pages.load(EVERYTHING);
  if (kept.size) await pages.list(urgency);
  const listed = new Set(pages.listed.recent.map(({ page }) => page));
  pages.doubt([...kept.values()].flatMap(({ name, revision }) => (revision && !listed.has(name) ? name : [])));
  await pages.load(EVERYTHING, urgency);
}

/** Only what another runtime can use. */
function plain({ name, text, revision, time, version, storedAt, lastGood }: Page): Page {
  return { name, text, revision, time, version, storedAt, lastGood };
}

async function textAt({ pages }: Subreddit, page: string, revision: string) {
  return (await pages.wiki('panel').read(page, revision))?.text ?? '';
}

async function notesAt(subreddit: Subreddit, page: string, revision: string) {
  const notebook = decode(page, await textAt(subreddit, page, revision));
  if (notebook instanceof PageError) throw notebook;
  return notesIn(page, notebook);
}

export function revisionsHandlers({ open }: Context): Handlers<RevisionsReplies> {
  return {
    revisions: async (input, sender) =>
      (await open(input, sender)).pages.wiki('panel').revisions(input.page, 25, input.after),

    textAt: async (input, sender) => textAt(await open(input, sender), input.page, input.revision),

    /** `earlier` lists the revisions before it, newest first; damaged ones are passed over. */
    async changesIn(input, sender) {
      const subreddit = await open(input, sender);
      const after = await notesAt(subreddit, input.page, input.revision);
      for (const id of input.earlier) {
        const before = decode(input.page, await textAt(subreddit, input.page, id));
        if (!(before instanceof PageError)) return diffNotes(notesIn(input.page, before), after);
      }
      return diffNotes([], after);
    },

    async wikiNow(input, sender) {
      const subreddit = await open(input, sender);
      if (!subreddit.mayUseWiki) fail('no-permission');
      const { account, pages } = subreddit;
      const urgency = input.isUrgent ? 'panel' : 'extra';
      const problem = await attempt(subreddit, urgency, () => readAfresh(subreddit, urgency));
      const keptAt = problem && Math.floor((await pages.listedAt()) / 1000);
      const snapshot = await pages.load(EVERYTHING);
      const losses = await pages.losses.standing(async () => snapshot);
      const lost = (await pages.losses.all()).filter(({ page }) => losses.some((loss) => loss.page === page));
      const copies = (place: 'inHistory' | 'inBrowser') =>
        lost.flatMap(({ page, [place]: copy }) => (copy ? { page, ...copy } : []));
      return {
        account,
        subreddit: subreddit.name,
        pages: [...snapshot.values()].map(plain),
        losses,
        inHistory: copies('inHistory'),
        inBrowser: copies('inBrowser'),
        problem,
        keptAt,
      };
    },

    pageNow: async (input, sender) => plain(await (await open(input, sender)).pages.read(input.page, 'panel')),

    async searchHistory(input, sender) {
      const { pages } = await open(input, sender);
      const page = await pages.read(input.page, 'panel');
      const found = await searchHistory(page, pages.wiki('panel'), pages.listed.recent);
      return found && { page: page.name, ...found };
    },

    async dismissLosses(input, sender) {
      const subreddit = await open(input, sender);
      await subreddit.pages.losses.forget(input.pages);
      subreddit.announce();
    },
  };
}
