import type { ReactElement } from 'react';
import { recipes } from '../../../engine/recipes';
import { settingNames } from '../../../engine/settings/resolve';
import { settingsTable } from '../../../engine/settings/table';
import type { RunSummary } from '../../../workers/summaries';
import { Card } from '../../shared/charts/Card';
import { formatCount, formatNumber, formatValue } from '../../shared/charts/format';
import { dataTitle, isComparable, type Pin, unpin, usePins } from '../../shared/state/pins';
import { lossReading } from '../../shared/wording/loss';
import { listText } from '../../shared/wording/rules';

function settingText(value: string | number | boolean): string {
  return typeof value === 'number' ? formatValue(value) : typeof value === 'boolean' ? (value ? 'on' : 'off') : value;
}

/** How a pinned run differs from the one on screen. */
function differences(pin: Pin, run: RunSummary): string[] {
  const shared = settingNames(pin.recipe).filter((name) => settingNames(run.recipe).includes(name));
  const pairs: [name: string, pinned: string, now: string][] = [
    ['Weights', pin.problem.weight ?? 'none', run.problem.weight ?? 'none'],
    [
      'Codes read as categories',
      pin.problem.categorical.join(', ') || 'none',
      run.problem.categorical.join(', ') || 'none',
    ],
    ['Recipe', recipes[pin.recipe].label, recipes[run.recipe].label],
    ...shared.map((name): [string, string, string] => [
      settingsTable[name].label,
      settingText(pin.settings[name]),
      settingText(run.settings[name]),
    ]),
  ];
  const only = (one: Pin | RunSummary, other: Pin | RunSummary): string[] =>
    one.problem.features.filter((name) => !other.problem.features.includes(name));
  const [had, lacked] = [only(pin, run), only(run, pin)];
  return [
    ...pairs.filter(([, pinned, now]) => pinned !== now).map(([name, pinned, now]) => `${name} ${pinned} (now ${now})`),
    ...(had.length > 0 ? [`With ${listText(had, 260)}`] : []),
    ...(lacked.length > 0 ? [`Without ${listText(lacked, 260)}`] : []),
  ];
}

function bestText(run: Pin | RunSummary): string {
  const { read } = lossReading(run);
  const { train, validation } = run.history;
  if (run.bestRound !== undefined)
    return `${formatNumber(read(validation[run.bestRound]))} at round ${formatCount(run.bestRound)}`;
  return train.length > 0 ? `${formatNumber(read(train[train.length - 1]))} on training rows` : 'not recorded';
}

export function CompareCard({ run }: { run: RunSummary }): ReactElement | null {
  const pins = usePins((state) => state.pins);
  if (pins.length === 0) return null;
  const describe = (pin: Pin): string => {
    if (pin.id === run.id) return 'This is the run on screen.';
    if (pin.data !== dataTitle() || pin.problem.target !== run.problem.target) {
      return `Not drawn: it predicts ${pin.problem.target} in ${pin.data}.`;
    }
    const listed = differences(pin, run).join('; ') || 'The same choices';
    return `${listed}.${isComparable(pin, run) ? '' : ` Not drawn: its ${lossReading(pin).name} is on another scale.`}`;
  };
  return (
    <Card
      panel="compare"
      title="Compare runs"
      sentence="Pinned runs stay in the Loss chart as thin curves, marked with their letter."
      picture={false}
    >
      <table className="table compare">
        <thead>
          <tr>
            <th>Run</th>
            <th>What differs</th>
            <th colSpan={2}>Best validation loss</th>
          </tr>
        </thead>
        <tbody>
          <tr>
            <th scope="row">Now</th>
            <td />
            <td colSpan={2}>{bestText(run)}</td>
          </tr>
          {pins.map((pin) => (
            <tr key={pin.id}>
              <th scope="row" className="pin-letter">
                {pin.letter}
              </th>
              <td className="differences">{describe(pin)}</td>
              <td className="best">{bestText(pin)}</td>
              <td className="number">
                <button type="button" aria-label={`Remove run ${pin.letter}`} onClick={() => unpin(pin.id)}>
                  Remove
                </button>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </Card>
  );
}
