import { expect, test } from 'vitest';
import { applyRules, isExpired, rulesChange, rulesIn } from './rules.js';

const change = (pages, to) => applyRules(pages, rulesChange(rulesIn(pages), to));
const SPAM = { id: 'a', title: 'Spam', message: 'No spam', note: 'spam', length: 7 };
const TEAMS = [[{ toolbox: { ver: 1, banMacros: '' } }], [{ toolbox: {}, nxg: { banMacros: null } }], [{ nxg: {} }]];

test.each(TEAMS)('every rule is kept, and can be undone: %j', (pages) => {
  const wanted = {
    requireType: true,
    trainees: ['alice'],
    banMessage: 'Hello',
    banNote: 'why',
    defaultBanLength: 'permanent',
    banPresets: [1, 14],
    namedMacros: [SPAM, { ...SPAM, id: 'b', length: 'permanent' }, { ...SPAM, id: 'c', length: null }],
    hasPhones: true,
  };
  const { before, after } = rulesChange(rulesIn(pages), wanted);
  const changed = applyRules(pages, { before, after });
  expect(rulesIn(changed)).toMatchObject(wanted);
  expect(applyRules(changed, { before, after })).toEqual(changed);
  expect(rulesIn(applyRules(changed, { before: after, after: before }))).toEqual(rulesIn(pages));
});

test.each(TEAMS)('a teammate’s trainee and macro stay: %j', (pages) => {
  const seen = change(pages, { trainees: ['alice'], namedMacros: [SPAM] });
  const mine = rulesChange(rulesIn(seen), { trainees: ['cy'], namedMacros: [{ ...SPAM, title: 'Shops' }] });
  const theirs = change(seen, {
    trainees: ['alice', 'bob'],
    namedMacros: [
      { ...SPAM, length: 3 },
      { ...SPAM, id: 'b' },
    ],
  });
  expect(rulesIn(applyRules(theirs, mine))).toMatchObject({
    trainees: ['bob', 'cy'],
    namedMacros: [{ title: 'Shops', length: 3 }, { id: 'b' }],
  });
});

test('NXG’s lengths and macros are read, and its other keys are kept', () => {
  const macro = { title: 'Bot', note: '', message: 'Beep', permanent: true, days: 7, removeAll: true };
  const banMacros = { defaultBanPermanent: false, defaultBanDuration: 5, banDurationPresets: [30, 0, 'x', 2], more: 1 };
  const pages = { nxg: { banMacros, savedBanMacros: [macro, null] } };
  const rules = rulesIn(pages);
  expect(rules).toMatchObject({ defaultBanLength: 5, banPresets: [2, 30], namedMacros: [{ length: 'permanent' }] });
  const { nxg } = change(pages, { banNote: 'x', namedMacros: [{ ...rules.namedMacros[0], message: 'Boop' }] });
  expect(nxg).toMatchObject({ banMacros, savedBanMacros: [{ ...macro, message: 'Boop' }, null] });
});

test('trainees whom NXG lets ban are still listed', () => {
  const pages = { nxg: { trainingMods: ['Alice'], guardedActions: ['remove'] } };
  expect(rulesIn(pages)).toMatchObject({ trainees: ['alice'], traineesMayBan: true });
  expect(change(pages, { trainees: ['alice', 'bob'] }).nxg).toEqual({ ...pages.nxg, trainingMods: ['Alice', 'bob'] });
});

test.each([undefined, { banMacros: null }])(
  'after a change to the ban’s note, the message follows Toolbox: %j',
  (nxg) => {
    const pages = change(
      { toolbox: { banMacros: { banMessage: 'old', banNote: '' } }, nxg },
      { banNote: 'why', banPresets: [2] },
    );
    const { banNote } = pages.toolbox.banMacros;
    const toolbox = { ...pages.toolbox, banMacros: { banNote, banMessage: 'new' } };
    expect(rulesIn({ ...pages, toolbox })).toMatchObject({ banMessage: 'new', banNote: 'why', banPresets: [2] });
  },
);

test('a macro that an earlier release stored still comes first, until it is Toolbox’s too', () => {
  const sidenote = { version: 1, banMacros: { banMessage: 'ours', banNote: '' } };
  const noted = change({ toolbox: { banMacros: { banMessage: 'theirs', banNote: '' }, sidenote } }, { banNote: 'why' });
  expect([rulesIn(noted).banMessage, noted.toolbox.banMacros.banMessage]).toEqual(['ours', 'theirs']);
  expect(change(noted, { banMessage: 'one' }).toolbox).toEqual({
    banMacros: { banMessage: 'one', banNote: 'why' },
    sidenote: { version: 1 },
  });
});

test('a pinned note does not expire', () => {
  const types = [{ key: 'a', text: 'A', color: '', autoArchiveDays: 1 }];
  const expiry = (text) => isExpired({ text, type: 'a', time: 1 }, types, 100_000);
  expect([expiry('x'), expiry('[pinned] x')]).toEqual([true, false]);
});
