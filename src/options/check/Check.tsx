import { useState } from 'preact/hooks';
import browser from 'webextension-polyfill';
import { ask, type CheckLine } from '../../messages';
import { causeOf, problemOf } from '../../problems';
import { loadSettings } from '../../settings';
import { Button } from '../../ui/parts';
import { messageOnce } from '../Trouble';
import { linesAbout } from './lines';
import { checkOf } from './tabs';

interface Props {
  findTab(): Promise<number | undefined> | number | undefined;
  /** Offers the diagnostics before any check, and says what a check does. */
  isRoomy?: boolean;
}

type Findings = { lines: CheckLine[]; surfaces?: string[] };

const MARKS = { passed: '✓', failed: '✗', 'not tried': '–' };

async function whyNoBadges(subreddit?: string | null) {
  if (subreddit && (await loadSettings()).disabled.includes(subreddit.toLowerCase())) {
    return 'Sidenote is switched off in this tab’s subreddit. Switch it on in the settings.';
  }
  return ask('account', { fresh: false }).then(
    () => undefined,
    (error) => causeOf(problemOf(error)),
  );
}

async function check(tabId?: number): Promise<Findings> {
  const tab = tabId === undefined ? undefined : await checkOf(tabId);
  const api = await ask('check', { subreddit: tab?.subreddit ?? undefined }).catch((error): CheckLine[] => {
    const problem = problemOf(error);
    return [
      {
        name: 'Signing in',
        result: problem.kind === 'rate-limited' ? 'not tried' : 'failed',
        detail: messageOnce(problem),
      },
      { name: 'The rest of Reddit’s API', result: 'not tried', detail: 'This needs a way of signing in.' },
    ];
  });
  return { lines: [...api, ...linesAbout(tab, await whyNoBadges(tab?.subreddit))], surfaces: tab?.surfaces };
}

async function reportOf(findings?: Findings) {
  const report = {
    sidenote: browser.runtime.getManifest().version,
    browser: navigator.userAgent,
    check: findings?.lines.map(({ name, result, detail }) => `${name}: ${result}. ${detail}`),
    surfacesMatched: findings?.surfaces,
    // A report is needed most when the worker is what fails.
    ...(await ask('diagnostics', {}).catch(() => ({ worker: 'no answer' }))),
  };
  return JSON.stringify(report, null, 2);
}

function summaryOf(lines: CheckLine[]) {
  const counts = Object.keys(MARKS).map((result) => [lines.filter((line) => line.result === result).length, result]);
  return counts
    .filter(([count]) => count)
    .map((pair) => pair.join(' '))
    .join(', ');
}

export function Check({ findTab, isRoomy }: Props) {
  const [findings, setFindings] = useState<Findings>();
  const [isRunning, setRunning] = useState(false);
  const [status, setStatus] = useState('');

  async function run() {
    if (isRunning) return;
    setRunning(true);
    setFindings(undefined);
    setStatus('Checking…');
    const found = await check(await findTab());
    setFindings(found);
    setStatus(summaryOf(found.lines));
    setRunning(false);
  }

  const copy = async () =>
    navigator.clipboard.writeText(await reportOf(findings)).then(
      () => setStatus('Copied.'),
      () => setStatus('The browser did not let Sidenote copy. Try again.'),
    );

  return (
    <section class={isRoomy ? 'card stack' : 'stack'} aria-label="Check Sidenote">
      {isRoomy && (
        <>
          <h2>Is something wrong?</h2>
          <p class="hint">
            The check tries Reddit and your latest Reddit tab. It only reads, in at most 12 requests. What you copy
            holds no names, notes or tokens.
          </p>
        </>
      )}
      <div class="row">
        <Button onClick={run}>Check Sidenote</Button>
        {(findings || isRoomy) && <Button onClick={copy}>{findings ? 'Copy report' : 'Copy diagnostics'}</Button>}
        <span class="hint" role="status">
          {status}
        </span>
      </div>
      {findings && (
        <ul class="rows findings">
          {findings.lines.map(({ name, result, detail }) => (
            <li key={name} data-result={result}>
              <i aria-hidden>{MARKS[result]}</i>
              <p>
                <b>{name}</b>: {result}. <span class="hint">{detail}</span>
              </p>
            </li>
          ))}
        </ul>
      )}
    </section>
  );
}
