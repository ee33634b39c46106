import { expect, test } from 'vitest';
import { unpack } from '../../e2e/reddit/notes.js';
import { applyChanges } from './apply';
import { decodeManifest, shardFor } from './manifest';
import { encodePage } from './notebook';
import { decodeShard, hashUser } from './shard';

const NOTE = { user: 'SomeUser', text: 'one', time: 5, moderator: 'mod_a', type: 'ban', link: 'l,abc,def' };
const manifestWith = (fields) => JSON.stringify({ ...decodeManifest(''), ...fields });

test('names hash to FNV-1a’s published values, whatever their case', () => {
  expect(['', 'a', 'FooBar'].map(hashUser)).toEqual([0x811c9dc5, 0xe40c292c, 0xbf9cf968]);
});

test('a user lives in the last shard that starts at or before the hash', () => {
  const shards = [0, 0xbf9cf968, 0xbf9cf969].map((start, i) => ({ start, page: `p${i}` }));
  expect(shardFor(decodeManifest(manifestWith({ shards })), 'foobar').page).toBe('p1');
});

test('notes are stored in NXG’s shape, and an index is never reused', () => {
  const mail = { ...NOTE, text: 'two', type: null, link: 'https://mod.reddit.com/mail/all/x' };
  const before = applyChanges(decodeShard(''), [{ kind: 'add', note: mail }]).notebook;
  const changes = [
    { kind: 'remove', note: mail },
    { kind: 'add', note: NOTE },
    { kind: 'add', note: mail },
    { kind: 'move', note: NOTE, archived: true },
  ];
  const { notebook } = applyChanges(before, changes, { by: 'mod_b', at: 9, subreddit: 'sub' });
  expect(unpack(encodePage(notebook))).toEqual({
    SomeUser: {
      nextIndex: 3,
      notes: [
        { index: 2, note: 'two', time: 5, mod: 'mod_a', link: 'https://www.reddit.com/mail/perma/x' },
        {
          index: 1,
          note: 'one',
          time: 5,
          mod: 'mod_a',
          type: 'ban',
          link: '/r/sub/comments/abc/-/def/',
          archived: { by: 'mod_b', at: 9 },
        },
      ],
    },
  });
});

test.each([
  [{ ver: 8 }, 'version 8'],
  [{ format: 'other' }, 'not a Toolbox-NXG manifest'],
  [{ shards: [] }, 'broken'],
  [{ shards: [{ start: 0, page: '../config' }] }, 'broken'],
])('a manifest with %j is refused', (fields, cause) => {
  expect(() => decodeManifest(manifestWith(fields))).toThrow(cause);
});
