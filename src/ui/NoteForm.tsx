import type { RefObject } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { MAX_NATIVE_LENGTH } from '../codec/labels';
import type { View } from '../messages';
import type { Settings } from '../settings';
import { composeAdd, composeEdit, lengthOf, type PanelChange } from './compose';
import type { useDraft } from './draft';
import { nowInSeconds } from './format';
import { NoteFields } from './NoteFields';
import { Button, Checkbox, DESTINATIONS, Select } from './parts';

interface Props {
  view: Pick<View, 'account' | 'types'>;
  user: string;
  link: string | null;
  settings: Settings;
  drafting: ReturnType<typeof useDraft>;
  box: RefObject<HTMLTextAreaElement | null>;
  /** Resolves to whether the changes were accepted. */
  submit(compose: () => PanelChange[]): Promise<boolean>;
  onSaved(): void;
}

function linkedThing(link: string) {
  if (!link.startsWith('l,')) return 'conversation';
  return link.split(',').length > 2 ? 'comment' : 'post';
}

export function NoteForm({ view, user, link, settings, drafting, box, submit, onSaved }: Props) {
  const { draft, latest, update } = drafting;
  const [saveTo, setSaveTo] = useState(settings.saveTo);
  const lastSave = useRef(Promise.resolve());
  const defaultType = view.types.some(({ key }) => key === settings.defaultType) ? settings.defaultType : null;
  const fieldsOf = ({ edit, ...own } = draft) => {
    const { text, type = defaultType } = edit ?? own;
    return { text, type };
  };

  async function save() {
    const sent = latest.current;
    const { text, type } = fieldsOf(sent);
    const isLinked = sent.linked ?? settings.linkByDefault;
    const note = { user, text, type, time: nowInSeconds(), moderator: view.account, link: isLinked ? link : null };
    const isAccepted = await submit(() =>
      sent.edit ? [composeEdit(sent.edit.note, text, type)] : composeAdd(note, saveTo),
    );
    if (!isAccepted) return;
    // Whatever was typed while the change went to disk is the start of the next note.
    const typed = latest.current.text;
    const rest = typed.startsWith(text) ? typed.slice(text.length) : typed;
    update(sent.edit ? { edit: undefined } : { text: rest, type: undefined, linked: undefined });
    onSaved();
  }

  /** A second Enter must find the first note gone from the box. */
  function saveInTurn() {
    lastSave.current = lastSave.current.then(save);
  }

  const { edit } = draft;
  const length = lengthOf(draft.text);
  return (
    <div class="form">
      {edit && <strong class="hint">Editing a note</strong>}
      <NoteFields
        {...fieldsOf()}
        types={view.types}
        box={box}
        onChange={(fields) => update(edit ? { edit: { ...edit, ...latest.current.edit, ...fields } } : fields)}
        onEnter={saveInTurn}
      />
      <div class="row">
        {!edit && link && (
          <Checkbox checked={draft.linked ?? settings.linkByDefault} onChange={(linked) => update({ linked })}>
            Link to this {linkedThing(link)}
          </Checkbox>
        )}
        <span class="actions">
          {!edit && saveTo !== 'wiki' && (
            <span class={length > MAX_NATIVE_LENGTH ? 'tag warning' : 'hint'}>
              {length}/{MAX_NATIVE_LENGTH}
            </span>
          )}
          {edit ? (
            <Button
              onClick={() => {
                update({ edit: undefined });
                box.current?.focus();
              }}
            >
              Cancel
            </Button>
          ) : (
            <Select label="Keep in" value={saveTo} options={DESTINATIONS} onChange={(chosen) => setSaveTo(chosen)} />
          )}
          <Button kind="primary" onClick={saveInTurn}>
            Save
          </Button>
        </span>
      </div>
    </div>
  );
}
