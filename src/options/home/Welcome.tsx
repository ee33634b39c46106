import { DEFAULT_TYPES, findType } from '../../codec/types';
import { ask, type Output } from '../../messages';
import { isOutage, type Problem } from '../../problems';
import type { Settings } from '../../settings';
import { plural } from '../../ui/format';
import { Button } from '../../ui/parts';
import { useLoaded } from '../../ui/useLoaded';
import { BadgePreview } from '../BadgePreview';
import { AllowAccess, messageOnce, SignIn } from '../Trouble';

interface Props {
  account?: Output<'account'>;
  problem?: Problem;
}

const NAMES_SHOWN = 5;

function listOf(names: string[]) {
  const shown = names.slice(0, NAMES_SHOWN).map((name) => `r/${name}`);
  const rest = names.length - shown.length;
  return new Intl.ListFormat('en').format(rest ? [...shown, `${rest} more`] : shown);
}

const LookAgain = () => <Button onClick={() => location.reload()}>Look again</Button>;

function NextStep({ account, problem }: Props) {
  if (problem?.kind === 'no-access') {
    return (
      <>
        <h3>Allow access to reddit.com</h3>
        <p>Sidenote needs it to draw badges and to reach your notes. It talks to no other site.</p>
        <AllowAccess kind="primary" />
      </>
    );
  }
  if (problem?.kind === 'signed-out') {
    return (
      <>
        <h3>Sign in</h3>
        <p>Sidenote uses the account that you use on Reddit. This page carries on once you are signed in.</p>
        <SignIn class="button" />
      </>
    );
  }
  if (problem) {
    return (
      <>
        <h3>Sidenote could not find your subreddits</h3>
        <p>{messageOnce(problem)}</p>
        <LookAgain />
      </>
    );
  }
  if (!account) return <p class="hint">Looking for your subreddits…</p>;

  const { name, subreddits } = account;
  if (!subreddits.length) {
    return (
      <>
        <h3>u/{name} moderates no subreddit</h3>
        <p>
          Usernotes are for moderators. Ask your team for a moderator invitation with the permission “Manage Wiki
          Pages”, and accept it. If you moderate with another account, sign in as that one.
        </p>
        <LookAgain />
      </>
    );
  }
  return <Readiness account={account} />;
}

function Readiness({ account: { name, subreddits, withoutWiki } }: { account: Output<'account'> }) {
  const usable = subreddits.length - withoutWiki.length;
  const { value: troubles, problem } = useLoaded(() => ask('wikiProblems', {}), [name, usable]);
  if (!troubles) return <p class="hint">{problem ? messageOnce(problem) : 'Looking at your subreddits’ wikis…'}</p>;

  const ready = troubles.some((each) => isOutage(each.problem)) ? 0 : usable - troubles.length;
  const whatIsWrong = troubles.map((each) => (
    <p key={each.subreddit}>
      r/{each.subreddit}: {messageOnce(each.problem)}
    </p>
  ));
  const whatToAsk = withoutWiki.length > 0 && (
    <p>
      Notes are kept on the wiki, which you may not edit in {listOf(withoutWiki)}. Ask a senior moderator there for the
      permission “Manage Wiki Pages”.
    </p>
  );
  return ready ? (
    <>
      <h3>You are ready in {plural(ready, 'subreddit')}</h3>
      <p>Look for a badge beside each name. Refresh any Reddit tab that was already open.</p>
      <a class="button" href="https://www.reddit.com/mod/queue" target="_blank" rel="noreferrer">
        Open the mod queue
      </a>
      {whatIsWrong}
      {whatToAsk}
    </>
  ) : (
    <>
      <h3>{usable ? 'Sidenote cannot reach your notes yet' : 'Ask for the wiki permission'}</h3>
      {whatIsWrong}
      {whatToAsk}
      <LookAgain />
    </>
  );
}

export const Welcome = ({ settings, ...state }: Props & { settings: Settings }) => (
  <section class="card stack welcome">
    <h2>Welcome to Sidenote</h2>
    <p>
      Sidenote shows your team’s usernotes beside each name on Reddit. Click a name or its badge to read them, or to add
      one.
    </p>
    <figure aria-label="A sample badge">
      <b>example_user</b>
      <BadgePreview type={findType(DEFAULT_TYPES, 'spamwarn')} text="Warned about links" settings={settings} />
      <figcaption class="hint">A sample. Only moderators see badges.</figcaption>
    </figure>
    <p>
      <b>Your team’s Toolbox notes are already there</b>, with nothing to import, and teammates who use Toolbox see
      yours. Nothing is written to Reddit until you save a note.
    </p>
    <div class="next-step stack" role="status">
      <NextStep {...state} />
    </div>
  </section>
);
