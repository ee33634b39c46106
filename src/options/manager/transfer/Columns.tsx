import { plural } from '../../../ui/format';
import { Checkbox, Select } from '../../../ui/parts';
import { ROLES, type Role } from '../../files/column-names';
import { takesSeveral } from '../../files/columns';
import type { Choices, TableFacts } from '../../files/imported';

interface Props {
  table: TableFacts;
  choices: Choices;
  choose(choices: Choices): void;
}

function ListChoice({ table: { lists }, choices, choose }: Props) {
  if (!lists) return null;
  return (
    <Select
      label="Take the rows of the list"
      value={String(choices.list ?? 0)}
      options={lists.map(({ path, count }, i) => [String(i), `${path} (${plural(count, 'row')})`])}
      onChange={(list) => choose({ list: Number(list), roles: undefined, hasHeader: undefined })}
    />
  );
}

/** What the rows leave open. Each is offered only where the table has such rows. */
function RowChoices({ table: { nameless, isUtc }, choices, choose }: Props) {
  return (
    <>
      {nameless ? (
        <Checkbox checked={choices.continuesNames ?? false} onChange={(continuesNames) => choose({ continuesNames })}>
          A row without a name is about the user of the row above ({plural(nameless, 'row')})
        </Checkbox>
      ) : null}
      {isUtc !== undefined && (
        <Checkbox checked={choices.isUtc ?? isUtc} onChange={(checked) => choose({ isUtc: checked })}>
          Times without a zone are UTC, not my own time
        </Checkbox>
      )}
    </>
  );
}

/** Shows which column was taken for what, and lets that be changed. */
export function Columns(props: Props) {
  const { table, choices, choose } = props;
  const { columns, hasHeader } = table;
  const roles = choices.roles ?? columns.map(({ role }) => role);
  function give(role: Role, column: number) {
    const others = takesSeveral(role) ? roles : roles.map((other) => (other === role ? '' : other));
    choose({ roles: columns.map((_, i) => (i === column ? role : (others[i] ?? ''))) });
  }
  return (
    <fieldset class="stack">
      <legend>What each column holds</legend>
      <ListChoice {...props} />
      <div class="file-columns">
        {columns.map(({ name, example }, column) => (
          <div key={column}>
            <b title={name}>{name}</b>
            <span class="hint" title={example}>
              {example || '(empty)'}
            </span>
            <select
              aria-label={`Column “${name}”`}
              value={roles[column]}
              onChange={(event) => give(event.currentTarget.value as Role, column)}
            >
              {Object.entries(ROLES).map(([role, text]) => (
                <option key={role} value={role}>
                  {text}
                </option>
              ))}
            </select>
          </div>
        ))}
      </div>
      <p class="hint">Choose Note for several columns to join their texts.</p>
      <Checkbox checked={choices.hasHeader ?? hasHeader} onChange={(checked) => choose({ roles, hasHeader: checked })}>
        The first row names the columns, and is not a note
      </Checkbox>
      <RowChoices {...props} />
    </fieldset>
  );
}
