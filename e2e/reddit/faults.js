import { html, json, redirect } from './replies.js';

export class DroppedConnection extends Error {}

const drop = () => Promise.reject(new DroppedConnection());
const hang = () => new Promise(() => {});

/** Each takes the function that would carry the request out, and answers in its place. */
export const FAULTS = {
  dropped: drop,
  hang,
  500: () => html('<h1>Something went wrong</h1>', 500),
  401: () => json({ message: 'Unauthorized', error: 401 }, 401),
  413: () => html('<h1>413 Too Big</h1>', 413),
  429: () => new Response('{}', { status: 429, headers: { 'x-ratelimit-remaining': '0.0', 'x-ratelimit-reset': '2' } }),
  html: () => html('<title>Please wait for verification</title>'),
  login: () => redirect('https://www.reddit.com/login/'),
  'lost reply': (perform) => perform().then(drop),
  'lands, then 503': (perform) => perform().then(() => html('<h1>Try again</h1>', 503)),
  'lands, then hangs': (perform) => perform().then(hang),
  'lands late': (perform) => {
    setTimeout(perform, 2500);
    return drop();
  },
};

/** A fault's `kind` is a name from above, or a function like them. */
export function withFaults(world, description, perform) {
  const fault = world.faults.find(({ pattern, times }) => times > 0 && pattern.test(description));
  if (!fault) return perform();
  fault.times--;
  return (FAULTS[fault.kind] ?? fault.kind)(perform);
}
