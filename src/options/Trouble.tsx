import browser from 'webextension-polyfill';
import { isPassing, type Problem } from '../problems';
import { Alert, Button } from '../ui/parts';

const REDDIT = { origins: browser.runtime.getManifest().host_permissions };

/** For a request that nothing repeats, where the usual advice to wait for Sidenote would be untrue. */
export const messageOnce = (problem: Problem) =>
  isPassing(problem) && problem.kind !== 'closed'
    ? problem.message.replace(/[^.]*\.$/, ' Try again later.')
    : problem.message;

/** Firefox can install an extension without the sites it needs, and either browser can withdraw them. */
export const AllowAccess = ({ kind }: { kind?: 'primary' }) => (
  <Button kind={kind} onClick={() => browser.permissions.request(REDDIT)}>
    Allow access
  </Button>
);

export const SignIn = ({ class: look }: { class?: string }) => (
  <a class={look} href="https://www.reddit.com/login/" target="_blank" rel="noreferrer">
    Sign in to Reddit
  </a>
);

/** Why there is no account to act as, with the way out. */
export function Trouble({ problem }: { problem?: Problem }) {
  if (problem?.kind === 'no-access') {
    return (
      <Alert>
        Sidenote needs site access to reddit.com to show and save notes. <AllowAccess />
      </Alert>
    );
  }
  return (
    <Alert>
      {problem?.kind === 'signed-out' ? (
        <>
          You are signed out. <SignIn />
        </>
      ) : (
        problem && messageOnce(problem)
      )}
    </Alert>
  );
}
