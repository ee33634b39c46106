import { expect, test } from 'vitest';
import { banLengthIn, isBanLifted, withBanLength, withBanLifted, withoutBanLength } from './ban-length.js';
import { readLength, startingLength } from './bans.js';
import { fillMacro, otherLengthIn, unfilledIn, unknownTokensIn } from './macros.js';

const COMMENT = {
  fullname: 't1_c2',
  link: 'l,p1,c2',
  title: 'Costs $& (more)',
  body: 'One\n\nI am {mod}',
  linksTo: null,
};
const POST = { fullname: 't3_p1', link: 'l,p1', title: 'Seeds', body: null, linksTo: 'https://www.shop.example/a?b' };
const fill = (macro, more) =>
  fillMacro(macro, { subreddit: 'garden', user: 'Ann', moderator: 'me', item: COMMENT, length: 3, ...more });

test.each([
  ['{Author} {user} {SUBREDDIT} {mod} {kind} {id}', 'Ann Ann garden me comment t1_c2'],
  ['{url} {permalink}', 'https://www.reddit.com/comments/p1/_/c2 https://www.reddit.com/comments/p1/_/c2'],
  ['{title}', 'Costs $& (more)'],
  ['{uri_title} {uri_body}', 'Costs%20%24%26%20%28more%29 One%0A%0AI%20am%20%7Bmod%7D'],
  ['{raw_body}', 'One\n\nI am \\{mod}'],
  ['You wrote:\n\n{body}', 'You wrote:\n\n> One\n> \n> I am \\{mod}'],
  ['You wrote {body} and so', 'You wrote \n\n> One\n> \n> I am \\{mod}\n\n and so'],
  ['{body}\nThat is spam.', '> One\n> \n> I am \\{mod}\n\n\nThat is spam.'],
  ['{rules} {sidebar}', 'https://www.reddit.com/r/garden/about/rules https://www.reddit.com/r/garden/about/sidebar'],
  ['{wiki} {wiki: bans}', 'https://www.reddit.com/r/garden/wiki/index https://www.reddit.com/r/garden/wiki/bans'],
  ['{modmail}', 'https://www.reddit.com/message/compose?to=/r/garden'],
  ['banned for {days} days', 'banned for 3 days'],
  ['\\{author}', '\\{author}'],
])('%j is filled in, once', (macro, filled) => {
  expect([fill(macro), fill(filled), unfilledIn(filled)]).toEqual([filled, filled, undefined]);
});

test('a post gives what it links to, and an empty body', () => {
  expect(fill('spam from {domain}: {link}{body}', { item: POST })).toBe(
    'spam from shop.example: https://www.shop.example/a?b',
  );
});

test('without the user’s own item, nothing of an item is filled in', () => {
  const macro = '{kind}, {title}, {body}, {raw_body}, {url}, {id}, {link}, {domain}, {constructor}';
  expect(unfilledIn(fill(macro, { item: null }))).toBe(macro);
});

test('{days} never gives a permanent or an unchosen ban a number', () => {
  expect(fill('banned for {days} days', { length: 'permanent' })).toBe('banned permanently');
  expect(fill('a {days}-day ban', { length: 'permanent' })).toBe('a {days}-day ban');
  expect(fill('banned for {days} days', { length: null })).toBe('banned for {days} days');
});

test('a token that nothing fills is known beforehand', () => {
  expect(unknownTokensIn('{username} {author} {days} {body} {wiki: a} {choice: a}')).toBe('{username}, {choice: a}');
});

test.each([
  ['banned for 7 days', 3, '7 days'],
  ['banned for 7 days', 'permanent', '7 days'],
  ['banned permanently', 3, 'permanently'],
  ['3 days now, 30 days next time', 3, undefined],
  ['> back in 7 days', 3, undefined],
])('%j with a length of %s names %s', (message, length, named) => expect(otherLengthIn(message, length)).toBe(named));

test('no empty or mistyped field is a length, and a type’s own comes before the team’s', () => {
  expect(['', ' ', '0', '1000', '1.5', 'x', '7'].map(readLength)).toEqual([null, null, null, null, null, null, 7]);
  const types = [null, {}, { banDuration: 7 }, { banDuration: 0 }];
  expect(types.map((type) => startingLength({ defaultBanLength: 3 }, type))).toEqual([3, 3, 7, 'permanent']);
  expect(startingLength({ defaultBanLength: null }, {})).toBeNull();
});

test('a note has one ending, which can be read and taken off', () => {
  const text = withBanLength(withBanLength('spam', 'permanent'), 1);
  expect([text, banLengthIn(text), withoutBanLength(text)]).toEqual(['spam (banned for 1 day)', 1, 'spam']);
  expect([isBanLifted({ text }), isBanLifted({ text: withBanLifted('') })]).toEqual([false, true]);
});
