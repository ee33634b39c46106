import { ask, type Waiting } from '../../messages';
import type { ProblemKind } from '../../problems';
import { Button } from '../parts';

const RETRY_LABELS: Partial<Record<ProblemKind, string>> = {
  overwritten: 'Put back',
  gone: 'Add as new note',
  returned: 'Delete again',
  missed: 'Do it anyway',
};

interface Props {
  waiting: Waiting;
  text(): string | Promise<string>;
  onError(error: unknown): void;
}

export function UnsentActions({ waiting: { id, index, problem }, text, onError }: Props) {
  const copy = async () => navigator.clipboard.writeText(await text());
  return (
    <>
      <Button kind="quiet" onClick={() => ask('retry', { id, index }).catch(onError)}>
        {(problem && RETRY_LABELS[problem.kind]) ?? 'Retry'}
      </Button>
      <Button kind="quiet" onClick={() => copy().catch(onError)}>
        Copy
      </Button>
      <Button kind="quiet" onClick={() => ask('discard', { id, index }).catch(onError)}>
        Discard
      </Button>
    </>
  );
}
