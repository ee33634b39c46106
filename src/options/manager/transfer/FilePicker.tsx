import { useEffect, useRef, useState } from 'preact/hooks';

/** A text box slows the page down long before a file does. */
const LONGEST_SHOWN = 50_000;
const TYPING_MS = 300;

const pasted = (text: string) => new File([text], 'the pasted text');

export const Chooser = ({ text, label, onFile }: { text: string; label?: string; onFile(file: File): void }) => (
  <label class="chooser">
    {text}
    <input
      type="file"
      aria-label={label}
      onChange={({ currentTarget: input }) => {
        if (input.files?.[0]) onFile(input.files[0]);
        // Emptied, so that a mended file of the same name can be chosen again.
        input.value = '';
      }}
    />
  </label>
);

/** Takes a file that is chosen, dropped anywhere on the page, or pasted. */
export function FilePicker({ file, onFile }: { file?: File; onFile(file?: File): void }) {
  const [isOver, setOver] = useState(false);
  const box = useRef<HTMLTextAreaElement>(null);
  const typing = useRef(0);

  function take(taken?: File, text = '') {
    clearTimeout(typing.current);
    if (box.current && box.current.value !== text) box.current.value = text;
    onFile(taken);
  }

  function onPaste(event: ClipboardEvent) {
    const text = event.clipboardData?.getData('text/plain') ?? '';
    const copied = event.clipboardData?.files[0];
    // Cells copied from a spreadsheet come with a picture of themselves, so text goes first.
    if (copied && !(text && copied.type.startsWith('image/'))) take(copied);
    else if (text.length > LONGEST_SHOWN) take(pasted(text));
    else if (text && event.target !== box.current) take(pasted(text), text);
    else return;
    event.preventDefault();
  }

  function onDragOver(event: DragEvent) {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    setOver(true);
  }

  function onDrop(event: DragEvent) {
    setOver(false);
    if (!event.dataTransfer?.files[0]) return;
    event.preventDefault();
    take(event.dataTransfer.files[0]);
  }

  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    addEventListener('dragover', onDragOver, { signal });
    addEventListener('dragleave', () => setOver(false), { signal });
    addEventListener('drop', onDrop, { signal });
    addEventListener('paste', onPaste, { signal });
    return () => listening.abort();
  });

  return (
    <div class={isOver ? 'drop over stack' : 'drop stack'}>
      <div class="row">
        <Chooser text="Choose a file" label="File to import" onFile={take} />
        {file ? <b>From {file.name}</b> : <span class="hint">or drop one here</span>}
      </div>
      <textarea
        ref={box}
        rows={2}
        aria-label="Or paste the notes here"
        placeholder="Or paste the notes here"
        spellcheck={false}
        onInput={({ currentTarget: { value } }) => {
          clearTimeout(typing.current);
          typing.current = window.setTimeout(() => take(value.trim() ? pasted(value) : undefined, value), TYPING_MS);
        }}
      />
    </div>
  );
}
