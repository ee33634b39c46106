/** What happened, then what to do. A tab finds these by itself, and its script holds no others. */
const OWN = {
  'other-account': [
    'This change belongs to an account that is not signed in here',
    'Sign in as that account to send it.',
  ],
  updated: ['Sidenote was updated or turned off', 'Refresh this page to go on; your draft is kept.'],
  'other-build': [
    'Sidenote’s files have changed since it started',
    'Reload the extension on the browser’s extensions page, then refresh this page.',
  ],
  'disk-full': ['This computer’s disk is full, so Sidenote cannot store anything', 'Free some space, then try again.'],
  unexpected: [
    'Something went wrong in Sidenote',
    'Try again. If it persists, report it with “Copy diagnostics” from the settings.',
  ],
} as const;

const ADVICE = {
  'signed-out': ['You are signed out of Reddit', 'Sign in, then try again.'],
  'no-access': ['Sidenote has no access to reddit.com', 'Allow site access from its toolbar button.'],
  'not-moderator': ['You do not moderate this subreddit', 'Usernotes are only for its moderators.'],
  'no-permission': [
    'You lack the wiki permission in this subreddit',
    'Ask a senior moderator for “Manage Wiki Pages”.',
  ],
  'wiki-disabled': [
    'This subreddit’s wiki is disabled',
    'Turn it on in the subreddit’s wiki settings; it can stay moderator-only.',
  ],
  damaged: [
    'A notes page is damaged',
    'Sidenote will not write to it. Restore it in the notes manager, or from the wiki’s history.',
  ],
  version: [
    'A notes page is in a format that Sidenote does not know',
    'Sidenote will not write to it. Check for an update.',
  ],
  full: ['The page is full', 'Archive old notes in the notes manager, and this will be saved by itself.'],
  gone: [
    'A teammate deleted or changed this note before your edit arrived',
    'Your text is kept: save it as a new note, or discard it.',
  ],
  overwritten: ['This was saved, but a later save undid it', 'Put it back, or discard it.'],
  returned: ['This was deleted, but a later save brought it back', 'Delete it again, or discard this to keep it.'],
  missed: [
    'A teammate changed this note before your deletion or move arrived',
    'Do it anyway, or discard this to leave the note as it is.',
  ],
  'damaged-again': [
    'The page changed after you chose what to restore',
    'Discard this, and look at the page’s history again.',
  ],
  'rate-limited': ['Reddit’s rate limit is reached', 'Sidenote will try again by itself.'],
  unavailable: ['Reddit could not be reached', 'Sidenote will try again by itself.'],
  closed: [
    'Reddit has closed its API to Sidenote',
    'Notes show as last read, and changes wait in this browser. Send them through old Reddit’s wiki editor, on the page “usernotes”.',
  ],
  blocked: ['Reddit does not let Sidenote ask for this at present', 'Sidenote will try again by itself.'],
  'wiki-down': ['Reddit has switched all its wikis off for a while', 'Sidenote will try again by itself.'],
  refused: ['Reddit refused this', 'Try again, or copy the text and discard it.'],
  invalid: ['Sidenote cannot accept this', 'Nothing was changed.'],
} as const;

export type ProblemKind = keyof typeof ADVICE | keyof typeof OWN;

export interface Problem {
  kind: ProblemKind;
  message: string;
  retryAt?: number;
}

const adviceOn = (kind: ProblemKind) => ({ ...OWN, ...ADVICE })[kind];

const worded = ([what, advice]: readonly [string, string], cause?: string) =>
  `${what}${cause ? ` (${cause})` : ''}. ${advice}`;

export const problem = (kind: ProblemKind, cause?: string, retryAt?: number): Problem => ({
  kind,
  message: worded(adviceOn(kind), cause),
  ...(retryAt && { retryAt }),
});

export const ownProblem = (kind: keyof typeof OWN, cause?: string): Problem => ({
  kind,
  message: worded(OWN[kind], cause),
});

/** What happened, without the advice, which is meant for a change that waits. */
export const causeOf = ({ kind, message }: Problem) => message.replace(` ${adviceOn(kind)[1]}`, '');

export class ProblemError extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

export function fail(kind: ProblemKind, cause?: string): never {
  throw new ProblemError(problem(kind, cause));
}

/** Each browser and each kind of storage has its own words for it. */
const NO_SPACE = /quota|no.?(device.)?space|ENOSPC|disk.*full|full disk/i;

export function problemOf(error: unknown): Problem {
  if (error instanceof ProblemError) return error.problem;
  if (NO_SPACE.test(String(error))) return ownProblem('disk-full');
  return ownProblem('unexpected', error instanceof Error ? error.name : undefined);
}

/** An alert holds a change that is made only if the moderator asks for it again. */
export const isAlert = (problem?: Problem) =>
  ['overwritten', 'returned', 'gone', 'missed'].includes(problem?.kind ?? '');

/** No subreddit's wiki can be read for now. */
export const isOutage = (problem?: Problem) => ['unavailable', 'wiki-down', 'closed'].includes(problem?.kind ?? '');

/** Sidenote tries again by itself; every other problem needs the moderator. */
export const isPassing = (problem: Problem) => isOutage(problem) || ['rate-limited', 'blocked'].includes(problem.kind);

/** Where the message about a closed API leads. */
export const editorAddress = (subreddit: string) => `https://old.reddit.com/r/${subreddit}/wiki/edit/usernotes`;
