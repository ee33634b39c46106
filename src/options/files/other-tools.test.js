import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { DEFAULT_RULES } from '../../codec/rules';
import { DEFAULT_TYPES, findType } from '../../codec/types';
import { exactTime } from '../../ui/format';
import { toCsv } from './export';
import { readImport } from './import';
import { ImportError } from './imported';
import { mergeImport } from './merge';

const TIME = 1_711_368_042;
const NOTE = { user: 'ann', text: 'spam', time: TIME, moderator: 'mod_a', type: 'ban', link: 'l,abc' };
const EMPTY = { notes: [], types: DEFAULT_TYPES, rules: DEFAULT_RULES, fullness: null };

function read(content, choices) {
  const text = typeof content === 'string' ? content : JSON.stringify(content);
  const imported = readImport(Buffer.from(text), choices);
  return { ...imported, notes: imported.sources[0]?.notes, causes: imported.refused.map(({ cause }) => cause) };
}
const pairs = (content, choices) => read(content, choices).notes?.map(({ user, text }) => `${user}: ${text}`);

/** The subreddit after an import. */
function importInto(target, content) {
  const { changes, summary } = mergeImport(read(content).sources[0], target);
  return { ...target, types: summary.types, notes: [...target.notes, ...changes.flatMap(({ note }) => note ?? [])] };
}
const labelled = ({ notes, types }) => notes.map(({ text, type }) => `${text}: ${findType(types, type)?.text}`).sort();

afterEach(() => vi.unstubAllEnvs());

describe.each(['America/New_York', 'Pacific/Honolulu', 'Asia/Kolkata', 'Pacific/Auckland', 'UTC'])('in %s', (zone) => {
  function shown(date, header = 'Date', choices = {}) {
    vi.stubEnv('TZ', zone);
    return exactTime(read(`User,Note,${header}\nann,x,"${date}"`, choices).notes[0].time);
  }

  test.each(['2025-01-01', '1 Jan 2025', '1/1/25', '45658', 'January 2025', '2025-01', '01/2025', '2025'])(
    '%s shows as the day that was typed',
    (date) => expect(shown(date)).toMatch(/^2025-01-01 /),
  );

  test('a time shows as typed, unless it is said to be UTC', () => {
    expect(shown('2025-01-01 00:30')).toBe('2025-01-01 00:30:00');
    const utc = shown('2025-01-01T00:30:00Z');
    expect([shown('2025-01-01 00:30', 'Date (UTC)'), shown('2025-01-01 00:30', 'Date', { isUtc: true })]).toEqual([
      utc,
      utc,
    ]);
  });

  test('rows that were once imported as UTC are not imported again', () => {
    vi.stubEnv('TZ', zone);
    const at = (...time) => ({ ...NOTE, moderator: null, type: null, link: null, time: Date.UTC(...time) / 1000 });
    const target = { ...EMPTY, notes: [at(2025, 0, 1), at(2025, 5, 1, 9, 30)] };
    expect(importInto(target, 'User,Note,Date\nann,spam,2025-01-01\nann,spam,2025-06-01 09:30').notes).toHaveLength(2);
  });
});

describe('our own CSV', () => {
  const types = [
    { key: 'spamwarn', text: 'Shill', color: 'teal' },
    { key: 'type12a1b6c4', text: 'Troll', color: '#123456' },
  ];
  const notes = [
    { ...NOTE, text: 'a', type: 'spamwarn', link: 'https://example.com/a?b=1' },
    { ...NOTE, text: 'b', type: 'type12a1b6c4', moderator: 'None', link: 'l,r' },
    { ...NOTE, text: 'c', type: 'unknown', archived: true, archivedBy: { by: '[auto]', at: TIME + 5 } },
    { ...NOTE, user: 'no such name', text: '', type: null, time: null },
  ];
  const csv = async () => (await toCsv(notes, types)).text();

  test('comes back whole in an empty subreddit, with its types', async () => {
    const after = importInto(EMPTY, await csv());
    expect(after.notes).toEqual(expect.arrayContaining(notes));
    expect(after.types).toEqual(expect.arrayContaining([...types, DEFAULT_TYPES[0]]));
    expect(after.types).toHaveLength(8);
  });

  test('keeps the names of its types where another team has the same key, also when imported twice', async () => {
    const target = { ...EMPTY, notes: [{ ...NOTE, text: 'own', time: 5, type: 'spamwarn' }] };
    const after = importInto(target, await csv());
    expect(labelled(after)).toEqual([': undefined', 'a: Shill', 'b: Troll', 'c: unknown', 'own: Spam Warning']);
    expect(importInto(after, await csv())).toEqual(after);
  });

  test('follows a type that its own team has renamed since', async () => {
    const target = { ...EMPTY, types: [{ ...types[0], text: 'Seller' }, types[1]], notes: notes.slice(1) };
    expect(labelled(importInto(target, await csv()))).toContain('a: Seller');
  });

  test('keeps links and names after a spreadsheet has saved it', async () =>
    expect(read((await csv()).replace(/"([^",]*)"/g, '$1')).notes).toEqual(notes.slice(0, 3)));

  test('of releases 6ecc4d3 and ecb4fa8, with seven columns, is read', () => {
    const old =
      '\ufeff"User","Note","Type","Moderator","Date","Link","Archived"\r\n' +
      '"ann","\'=1 ","ban","None","2024-03-25T12:00:42Z","https://www.reddit.com/comments/abc","yes"\r\n';
    expect(read(old).notes).toEqual([{ ...NOTE, text: '=1 ', moderator: 'None', archived: true }]);
  });
});

describe('a sheet kept by hand', () => {
  test('joins its texts, and is understood by the words of its headers', () => {
    const { notes, remarks } = read(
      [
        'Username,Reason,Unban date,Date Banned,Link to Post,Notes,Mod who banned,Number of notes',
        'ann,spam,2025-01-01,2024-03-25T12:00:42Z,https://redd.it/abc,,mod_a,1',
        'bob,rude,,,,second time,,2',
        'cat,n/a,,,,appealed,,2',
      ].join('\n'),
    );
    expect(notes).toMatchObject([{ ...NOTE, type: null }, { text: 'rude – second time' }, { text: 'appealed' }]);
    expect(remarks).toEqual([
      'The note is made of the columns “Reason”, “Notes”.',
      'Columns left out: “Unban date”, “Number of notes”.',
    ]);
  });

  test.each([
    ['Status', ['Banned', 'Archived', 'Watch']],
    ['Time', ['3 days', '7 days', 'forever']],
    ['Warning', ['yes', 'no', '2']],
    ['Comments', ['12', '3', '40']],
    ['Details', ['checked', 'to do', 'checked']],
    ['Community', ['very active', 'new here', 'well liked']],
  ])('a column %s of %j is left out, and costs no row', (name, values) => {
    const { notes, remarks } = read(`User,Note,${name}\n${values.map((value, i) => `u${i},x,${value}`).join('\n')}`);
    expect(notes).toEqual(
      [0, 1, 2].map((i) => ({ user: `u${i}`, text: 'x', time: null, moderator: null, type: null, link: null })),
    );
    expect(remarks).toEqual([`Columns left out: “${name}”.`]);
  });

  test('with two columns of names is asked about, unless they agree', () => {
    const csv = 'Username,Offender,Reason\nmod_a,ann,spam';
    expect(read(csv)).toMatchObject({
      sources: [],
      question: { text: expect.stringContaining('“Username”, “Offender”') },
    });
    expect(pairs(csv, { roles: ['moderator', 'user', 'text'] })).toEqual(['ann: spam']);
    expect(pairs('Username,Account,Reason\nAnn,u/ann,spam')).toEqual(['Ann: spam']);
  });

  test('is offered to continue a name in the rows below, but never past a name that was refused', () => {
    const csv = 'User,Note\nu/ann,a\n,b\nno name,c\n,d';
    expect([pairs(csv), read(csv).table.nameless]).toEqual([['ann: a'], 2]);
    expect(pairs(csv, { continuesNames: true })).toEqual(['ann: a', 'ann: b']);
  });

  test('a row with neither text nor type is refused', () =>
    expect(read('User,Note,Type,Date\nann,,,2024-03-25\nbob,,ban,')).toMatchObject({
      notes: [{ user: 'bob' }],
      causes: [expect.stringContaining('neither text nor a type')],
    }));

  test.each(['', '2024-03-25'])('three equal rows dated %j are three notes, also after a second import', (date) => {
    const csv = `User,Note,Date${`\nann,spam,${date}`.repeat(3)}`;
    const once = importInto(EMPTY, csv);
    expect(once.notes.map(({ text }) => text).sort()).toEqual(['spam', 'spam (2)', 'spam (3)']);
    expect(importInto(once, csv)).toEqual(once);
    expect(importInto(once, `${csv}\nann,spam,${date}`).notes).toHaveLength(4);
  });

  test('a row that only has a link more is numbered, so that saving keeps both', () => {
    const csv = `User,Note,Moderator,Date,Type,Link\nann,spam,mod_a,${TIME},Ban,https://redd.it/abc`;
    const once = importInto({ ...EMPTY, notes: [{ ...NOTE, link: null }] }, csv);
    expect(once.notes).toEqual([
      { ...NOTE, link: null },
      { ...NOTE, text: 'spam (2)' },
    ]);
    expect(importInto(once, csv)).toEqual(once);
  });

  test.each([
    ['Ban,https://redd.it/abd', 2],
    ['Spam Watch,https://redd.it/abc', 2],
    ['Ban,https://old.reddit.com/r/a/comments/abc/title/', 1],
    [',', 1],
  ])('beside a note that differs at most in type and link, the row %s leaves %i', (cells, count) => {
    const csv = `User,Note,Moderator,Date,Type,Link\nann,spam,mod_a,${TIME},${cells}`;
    const once = importInto({ ...EMPTY, notes: [NOTE] }, csv);
    expect([once.notes.length, importInto(once, csv).notes.length]).toEqual([count, count]);
  });
});

test('Reddit’s mod notes as a table keep their labels and links, and an action is no note', () => {
  const csv = [
    'action,created_at,label,moderator,note,reddit_id,type,user',
    `,${TIME},BAN,mod_a,spam,t3_abc,NOTE,ann`,
    `unbanuser,${TIME + 1},,mod_a,,,BAN,ann`,
    `,${TIME + 2},USER_SUMMARY,reddit,Posts a lot,,NOTE,ann`,
  ].join('\n');
  expect(importInto(EMPTY, csv).notes).toEqual([NOTE]);
  expect(read(csv).causes).toEqual([expect.stringContaining('action'), expect.stringContaining('AI')]);
  expect(read('User,Note,Type\nann,spam,BAN').notes).toMatchObject([{ type: 'BAN' }]);
});

describe('JSON', () => {
  test('of SnooNotes brings its types', () => {
    const note = { SubName: 'sub', Submitter: 'mod_a', AppliesToUsername: 'ann', Url: 'https://redd.it/abc' };
    const file = {
      NoteTypes: ['Ban', 'Shill', 'Unused'].map((DisplayName, i) => ({
        NoteTypeID: i + 7,
        SubName: 'sub',
        DisplayName,
        ColorCode: '008080',
      })),
      Notes: ['spam', 'shop'].map((Message, i) => ({
        NoteTypeID: i + 7,
        ...note,
        Message,
        Timestamp: '2024-03-25T12:00:42.12Z',
      })),
    };
    const { notes, types } = importInto(EMPTY, file);
    expect(notes).toEqual(expect.arrayContaining([NOTE, { ...NOTE, text: 'shop', type: 'Shill' }]));
    expect(types).toEqual([...DEFAULT_TYPES, { key: 'Shill', text: 'Shill', color: '#008080' }]);
  });

  test('of RES gives its tags, and none of its settings', () => {
    const tag = { text: 'spam', color: 'red', link: 'https://example.com/ https://redd.it/abc' };
    const data = {
      'RESoptions.userTagger': { showTaggingIcon: { value: true } },
      'tag.ann': tag,
      'tag.bob': { votesUp: 2 },
    };
    expect(read({ SCHEMA_VERSION: 2, data })).toMatchObject({
      notes: [{ user: 'ann', text: 'spam', link: 'l,abc' }],
      causes: [expect.stringContaining('no note')],
    });
  });

  test('of a ban list gives names, notes and dates', () => {
    const children = [{ name: 'ann', note: 'spam', date: TIME, days_left: null, id: 't2_a', rel_id: 'rb_a' }];
    expect(read({ kind: 'UserList', data: { children, after: null } }).notes).toMatchObject([
      { user: 'ann', text: 'spam', time: TIME },
    ]);
  });

  const [ann, bob] = [
    { user: 'ann', note: 'a' },
    { user: 'bob', note: 'b' },
  ];
  test.each([
    ['deep in an answer', { ok: true, result: { page: { warnings: [], entries: [ann, bob] } } }],
    [
      'beside another list',
      { moderators: [{ name: 'x', since: 1 }, { name: 'y' }, { name: 'z' }], offences: [ann, bob] },
    ],
    ['each in a wrapper', { data: { children: [ann, bob].map((data) => ({ kind: 't', data })) } }],
    [
      'with nested people',
      [ann, bob].map(({ user, note }) => ({ moderator: { name: 'm' }, user: { name: user }, note })),
    ],
    ['under ids', { 17: ann, '-Nx1': bob }],
    ['as texts under usernames', { ann: 'a', bob: ['b'] }],
    ['as records under usernames', { version: 2, ann: { note: 'a' }, 'u/bob': { note: 'b' } }],
    ['as lists under usernames', { users: { ann: [{ text: 'a', author: 'm' }], bob: [{ text: 'b', author: 'm' }] } }],
    ['under their own usernames', { ann: [ann], bob: [bob] }],
    ['in each user’s record', { ann: { karma: 1, notes: [{ text: 'a' }] }, bob: { karma: 2, notes: [{ text: 'b' }] } }],
    [
      'in each user’s entry',
      [
        { user: 'ann', notes: ['a'] },
        { user: 'bob', notes: [{ text: 'b' }] },
      ],
    ],
    ['under a subreddit, then usernames', { cooking: { ann: { note: 'a', mod: 'm' }, bob: { note: 'b', mod: 'm' } } }],
    [
      'as a sheet’s values',
      {
        range: 'A1:B3',
        values: [
          ['User', 'Note'],
          ['ann', 'a'],
          ['bob', 'b'],
        ],
      },
    ],
  ])('with rows %s is read', (_, file) => expect(pairs(file)).toEqual(['ann: a', 'bob: b']));

  test('with one unknown key is asked about, since that key may be no user', () => {
    const file = { offences: [{ who: 'ann', note: 'a' }] };
    expect(read(file).question.about).toBe('columns');
    expect(pairs(file, { roles: ['', 'user', 'text'] })).toEqual(['ann: a']);
  });

  test('with several lists says so, and any can be chosen', () => {
    const file = { cooking: [ann], baking: [bob, { ...bob, note: 'c' }] };
    expect(read(file).remarks).toEqual([expect.stringContaining('“cooking”')]);
    expect([pairs(file), pairs(file, { list: 1 })]).toEqual([['bob: b', 'bob: c'], ['ann: a']]);
  });

  const users = { maple_fox: { ns: [{ n: 'shop link', t: 1_710_408_600, m: 0, w: 0 }] } };
  const constants = { users: ['mod_one'], warnings: ['ban'] };
  test.each([{ blob: users }, { blob: JSON.stringify(users) }, { users }, { data: users }])(
    'of a page that was unpacked as %j is read',
    (rest) =>
      expect(read({ ver: 6, constants, ...rest }).notes).toEqual([
        { user: 'maple_fox', text: 'shop link', time: 1_710_408_600, moderator: 'mod_one', type: 'ban', link: null },
      ]),
  );

  test('of a blob alone says what it lacks', () =>
    expect(read(users)).toMatchObject({
      notes: [{ text: 'shop link' }],
      remarks: [expect.stringContaining('no moderators')],
    }));

  test('that is nested too deeply is refused by the limit', () =>
    expect(() => read('['.repeat(5000) + ']'.repeat(5000))).toThrow('limit of 90 levels'));

  test('of any shape is read, asked about, or refused with a cause', () => {
    const key = fc.constantFrom('user', 'note', 'notes', 'ann', 'tag.bob', 'date', 'type', 'ns', '__proto__');
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom('ann', '', 1, null),
        fc.array(tie('value'), { maxLength: 3 }),
        fc.dictionary(key, tie('value'), { maxKeys: 3 }),
      ),
    }));
    const property = fc.property(value, (file) => {
      try {
        for (const note of read(JSON.stringify(file)).notes ?? []) expect(note.user).toBeTypeOf('string');
      } catch (error) {
        expect(error).toBeInstanceOf(ImportError);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});
