// The codec against other people's code and pages.
import { Usernotes } from 'toolbox-devvit/dist/classes/Usernotes.js';
import { beforeEach, describe, expect, test } from 'vitest';
import { madeUpNotes } from '../../e2e/reddit/notes.js';
import { lacksReference, reference, WHY_SKIPPED } from '../../e2e/reference.js';
import { allNotes, applyChanges, decodePage, decodeShard, encodePage, linkToUrl, notesFor, urlToLink } from './index';

const NOTES = [
  ...madeUpNotes(500),
  { user: 'Émoji_fan', text: '🌱 “ü” <b> & \n\\', time: 1_700_000_000, moderator: 'mod_a', type: null, link: 'm,abc' },
];
const sorted = (notes) => notes.toSorted((a, b) => a.time - b.time);

test('toolbox-devvit reads what we write', () => {
  const { notebook } = applyChanges(
    decodePage(''),
    NOTES.map((note) => ({ kind: 'add', note })),
  );
  const read = [...new Usernotes(encodePage(notebook)).users.values()].flat().map((note) => ({
    user: note.username,
    text: note.text,
    time: note.timestamp / 1000,
    moderator: note.moderatorUsername,
    type: note.noteType ?? null,
    link: note.contextPermalink ? urlToLink(note.contextPermalink) : null,
  }));
  expect(sorted(read)).toEqual(sorted(NOTES));
});

test('we read what toolbox-devvit writes', () => {
  const theirs = new Usernotes();
  for (const { user, text, time, moderator, type, link } of NOTES) {
    theirs.add({
      username: user,
      text,
      timestamp: new Date(time * 1000),
      moderatorUsername: moderator,
      noteType: type ?? undefined,
      contextPermalink: linkToUrl(link) ?? undefined,
    });
  }
  expect(sorted(allNotes(decodePage(theirs.toString())))).toEqual(sorted(NOTES));
});

describe('samples', () => {
  beforeEach(({ skip }) => skip(lacksReference, WHY_SKIPPED));
  const sample = (name) => decodePage(reference(`usernotes/${name}-sample.json`));

  test('the format page', () => {
    expect(notesFor(sample('format-page'), 'geo1088')).toEqual([
      { text: "It's a secret to everyone", time: 1559310750, moderator: 'geo1088', type: 'gooduser', url: null },
    ]);
  });

  test('the type "none"', () => {
    expect(allNotes(sample('toolbox-wiki'))).toMatchObject([{ user: 'creesch', type: null }]);
  });

  test('a null type and an empty link', () => {
    const notes = allNotes(sample('swift-client'));
    expect(new Set(notes.map(({ user }) => user)).size).toBe(2);
    expect(notes).toContainEqual(expect.objectContaining({ type: null }));
    expect(notes).toContainEqual(expect.objectContaining({ link: null }));
  });

  test('no constants', () => {
    expect(notesFor(sample('no-constants'), 'geo1088')).toMatchObject([{ moderator: null, type: null }]);
  });

  test('Toolbox-NXG’s shard holds the same notes as its mirror', () => {
    const wiki = JSON.parse(reference('usernotes/nxg-migrated-wiki.json'));
    const [mirror, shard] = [decodePage(wiki.usernotes), decodeShard(wiki['toolbox-nxg/usernotes/s1-00000000'])];
    expect(allNotes(shard)).toHaveLength(3);
    for (const { user } of allNotes(mirror)) expect(notesFor(shard, user)).toEqual(notesFor(mirror, user));
  });
});
