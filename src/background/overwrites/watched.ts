// A subreddit's watches on disk, with the revisions up to which they have been replayed.
import type { Done } from '../saving/outbox';
import type { Store } from '../storage';
import type { Watch } from './watch';

export interface Watched {
  version: 1;
  jar: string;
  /** By key, the records that have been taken in. */
  records: Record<string, Pick<Done, 'tokens' | 'strays'>>;
  /** Oldest first. */
  watches: Watch[];
}

/** It changes far more often than the watches, so it is also stored apart from them. */
interface Checked {
  version: 1;
  revisions: Record<string, string>;
  /** How often the watches had been stored. With another number, it is about other watches. */
  turn?: number;
}

export async function openWatched(disk: Store, scope: string) {
  const blank = { version: 1 as const, jar: '', records: {}, watches: [] };
  const { checked: inside, ...stored }: Watched & { checked?: Checked } =
    (await disk.get<Watched>(`watched/${scope}`)) ?? blank;
  const apart = await disk.get<Checked>(`checked/${scope}`);
  let last: Checked = (apart?.turn === inside?.turn ? apart : inside) ?? { version: 1, revisions: {} };
  let asStored = JSON.stringify(stored);

  /** In one write, or a revision that the watches have taken in could be replayed again. */
  async function keep(watched: Watched, revisions: Checked['revisions']) {
    const checked = { ...last, revisions: { ...last.revisions, ...revisions } };
    const text = JSON.stringify(watched);
    if (text !== asStored) {
      checked.turn = (last.turn ?? 0) + 1;
      await disk.set(`watched/${scope}`, { ...watched, checked });
    } else if (JSON.stringify(checked) !== JSON.stringify(last)) await disk.set(`checked/${scope}`, checked);
    [last, asStored] = [checked, text];
  }

  return { stored, checked: last.revisions, keep };
}
