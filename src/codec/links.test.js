import fc from 'fast-check';
import { expect, test } from 'vitest';
import { linkToUrl, urlToLink } from './links';

const ADDRESSES = [
  ['https://www.reddit.com/r/a_1/comments/abc/title/def', 'l,abc,def'],
  ['https://old.reddit.com/r/sub/comments/abc/title/def/?context=3', 'l,abc,def'],
  ['/r/sub/comments/abc/comment/def/', 'l,abc,def'],
  ['https://sh.reddit.com/user/name/comments/abc/t%C3%A9/def#x', 'l,abc,def'],
  ['http://reddit.com/comments/abc', 'l,abc'],
  ['https://www.reddit.com/r/comments/comments/abc/title/?sort=new', 'l,abc'],
  ['https://redd.it/abc', 'l,abc'],
  ['https://www.reddit.com/gallery/abc123', 'l,abc123'],
  ['/comments/abc123/title/fr/', 'l,abc123'],
  ['/r/sub/comments/abc123/title/fil-ph/', 'l,abc123'],
  ['/r/sub/comments/abc123/comment/1234567890abc/', 'l,abc123,1234567890abc'],
  ['https://www.reddit.com/r/sub/s/Ab3dEfGh1J', null],
  ['https://www.reddit.com/message/messages/abc', 'm,abc'],
  ['/r/a_1/message/messages/abc', 'm,abc'],
  ['https://www.reddit.com/mail/all/abc?x=1', 'https://mod.reddit.com/mail/all/abc'],
  ['https://www.reddit.com/r/sub/', null],
  ['https://example.com/comments/abc', null],
  ['https://notreddit.com/comments/abc', null],
  ['javascript://reddit.com/comments/abc', null],
];

const LINKS = [
  ['l,abc,def', 'https://www.reddit.com/comments/abc/_/def'],
  ['l,abc', 'https://www.reddit.com/comments/abc'],
  ['m,abc', 'https://www.reddit.com/message/messages/abc'],
  ['https://example.com/a?b', 'https://example.com/a?b'],
  ['javascript:alert(1)', null],
  [' JavaScript:alert(1)//https://', null],
  ['data:text/html,x', null],
  ['//example.com', null],
  ['l,../../logout', null],
  ...['l,s', 'l,r,a_1', 'l,u,name', 'l,Ab3dEfGh1J', 'l,a_title', 'l,None', 'l,undefined', 'm,s'].map((link) => [
    link,
    null,
  ]),
  ['l,abc,fr', 'https://www.reddit.com/comments/abc'],
  ['l,bfgbxy,eldfyai', 'https://www.reddit.com/comments/bfgbxy/_/eldfyai'],
];

test.each(ADDRESSES)('%s is stored as %s', (address, link) => expect(urlToLink(address)).toBe(link));
test.each(LINKS)('%s opens %s', (link, url) => expect(linkToUrl(link)).toBe(url));

test('a mutated link opens a web address or nothing, and is stored as a Reddit link or not at all', () => {
  const seeds = fc.constantFrom(...[...ADDRESSES, ...LINKS].flat().filter(Boolean));
  const mutated = fc
    .tuple(seeds, fc.nat(60), fc.nat(5), fc.oneof(fc.string(), fc.string({ unit: 'binary', maxLength: 3 })))
    .map(([text, at, cut, insert]) => text.slice(0, at) + insert + text.slice(at + cut));
  const property = fc.property(mutated, (text) => {
    const [url, link] = [linkToUrl(text), urlToLink(text)];
    if (url) expect(new URL(url).protocol).toMatch(/^https?:$/);
    if (!link) return;
    expect(new URL(linkToUrl(link)).hostname).toMatch(/^(www|mod)\.reddit\.com$/);
    expect(urlToLink(linkToUrl(link))).toBe(link);
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});
