import { expect, test } from 'vitest';
import { copyText, fitsWhenSigned, joinCopies, signedText } from './copies.js';
import { nativeLength } from './labels.js';

/** 2023-11-14 22:13:20 UTC. */
const TIME = 1_700_000_000;
const YEAR = 365 * 86_400;
const NOTE = { user: 'Ann', text: 'shop &amp; spam', time: TIME, moderator: 'Mod_A', type: null, link: 'l,abc' };
const onReddit = (text, moderator = 'importer', later = YEAR) => ({ ...NOTE, text, moderator, time: TIME + later });

test.each([
  [onReddit('shop & spam', 'mod_a', 2), true],
  [onReddit(signedText(NOTE), 'mod_b'), true],
  [onReddit('shop & spam, added by Mod_A on 2023-11-14', 'toolboxnotesxfer'), false],
  [onReddit('shop & spam, added by Mod_A', 'toolboxnotesxfer', 600), false],
  [onReddit('[2023-11-14T22:13:20Z] [/u/Mod_A]\r\nshop & spam'), false],
  [onReddit('[2023-11-14T22:13:20.500] [u/Mod_A]\nshop & spam'), false],
  [onReddit('(23-11-14 22:13:20 UTC) [https://redd.it/abc] shop & spam'), false],
  [onReddit('[https://www.reddit.com/comments/abc] shop & spam'), false],
  [onReddit('shop & spam - Mod_A'), false],
])('is a copy: %#', (copy, isOurs) => {
  expect(joinCopies([NOTE], [copy])).toEqual([{ ...NOTE, copies: [{ note: copy, isOurs }] }]);
});

test.each([
  onReddit('shop & spam', 'mod_b', 2),
  onReddit('shop & spam', 'Mod_A', 86_400),
  onReddit('shop & spam again', 'Mod_A', 2),
  onReddit('Shop & spam', 'Mod_A', 2),
  onReddit(signedText({ ...NOTE, time: TIME - 86_400 })),
  onReddit(signedText({ ...NOTE, moderator: 'mod_b' })),
  onReddit('shop… (by Mod_A on 2023-11-14 via Sidenote)'),
  onReddit('shop & spam, added by mod_b on 2023-11-14'),
  onReddit('shop & spam, added by Mod_A on 2023-11-15'),
  onReddit('shop & spam, added by Mod_A'),
  onReddit('[2023-11-14T22:13:25Z] [u/Mod_A]\nshop & spam'),
  onReddit('[https://www.reddit.com/comments/xyz] shop & spam'),
  onReddit('shop & spam - mod_b'),
  onReddit('shop & spam - Mod_A', 'Mod_A', -YEAR),
])('is only alike: %#', (other) => expect(joinCopies([NOTE], [other])).toHaveLength(2));

test('of two notes in the same words, each gets its own copy', () => {
  const notes = [{ ...NOTE, time: TIME + 60 }, NOTE];
  const copies = [onReddit('shop & spam - Mod_A'), onReddit('shop & spam - Mod_A')];
  expect(joinCopies(notes, copies).map((note) => note.copies.length)).toEqual([1, 1]);
});

test.each([
  'word '.repeat(90),
  '🌱'.repeat(240),
  'a\n'.repeat(90),
  '<b> &amp;amp; '.repeat(40),
  '',
  '[pinned] x (banned for 3 days)',
])('our copy fits, and is known again: %#', (text) => {
  const note = { ...NOTE, text };
  for (const later of [1, YEAR]) {
    const copy = copyText(note, 'Mod_A', TIME + later);
    expect(nativeLength(copy)).toBeLessThanOrEqual(250);
    expect(joinCopies([note], [onReddit(copy, 'Mod_A', later)])).toMatchObject([{ copies: [{ isOurs: true }] }]);
  }
  expect(fitsWhenSigned(note)).toBe(text.length < 100);
});
