import { decodeEntities } from '../../codec/entities';
import { ask, type Unsent } from '../../messages';

export type UnsentLines = NonNullable<Unsent['details']>;
export type Line = UnsentLines['lines'][number];

/** Copies every line of an entry, of which only the first few are on screen. */
export async function copyAll({ id, details }: Unsent) {
  const entries = await ask('unsent', { maxLines: Number.MAX_SAFE_INTEGER });
  const lines = (entries.find((entry) => entry.id === id)?.details ?? details)?.lines ?? [];
  const texts = lines.map(({ what, text }) => (lines.length === 1 && text ? text : `${what} ${text}`));
  await navigator.clipboard.writeText(texts.join('\n'));
}

export const LineText = ({ what, text, instead }: Line) => (
  <p class="text">
    <b>{what}</b> <bdi>{text}</bdi>
    {instead && (
      <span class="hint">
        <br />
        The wiki now has: <bdi>{decodeEntities(instead.text)}</bdi> ({instead.type ?? 'no type'})
      </span>
    )}
  </p>
);

export const Place = ({ subreddit, account }: { subreddit: string; account: string }) => (
  <>
    <a href={`#/notes/${subreddit}`}>r/{subreddit}</a>
    <span class="hint">as u/{account}</span>
  </>
);
