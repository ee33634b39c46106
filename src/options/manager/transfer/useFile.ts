import { useState } from 'preact/hooks';
import { useTask } from '../../../ui/useTask';
import type { Choices } from '../../files/imported';
import { type OpenFile, openFile } from '../../files/reader';

interface Reading {
  file?: File;
  choices: Choices;
}

/** A file being imported, read again whenever the moderator says how. */
export function useFile() {
  const [wanted, setWanted] = useState<Reading>({ choices: {} });
  const [result, setResult] = useState<{ of: Reading; opened?: OpenFile; failure?: string }>();
  const { file, choices } = wanted;
  useTask(
    (signal) =>
      file &&
      openFile(file, choices, signal).then(
        (opened) => setResult({ of: wanted, opened }),
        (error: Error) => setResult({ of: wanted, failure: error.message }),
      ),
    [wanted],
  );
  const isCurrent = result?.of === wanted;
  return {
    file,
    choices,
    opened: isCurrent ? result.opened : undefined,
    failure: isCurrent ? result.failure : undefined,
    /** Outlasts a new choice, so that the control which made it keeps the focus. */
    table: result?.of.file === file ? result?.opened?.table : undefined,
    isReading: Boolean(file) && !isCurrent,
    open: (chosen?: File) => setWanted({ file: chosen, choices: {} }),
    choose: (more: Choices) => setWanted({ file, choices: { ...choices, ...more } }),
  };
}
