import { type ReactElement, useState } from 'react';
import type { ShownNotice } from '../../../engine/messages';
import { metricsTable } from '../../../engine/settings/metrics';
import { settingsTable } from '../../../engine/settings/table';
import type { Tuning } from '../../../engine/settings/tuning';
import type { SettingName, SettingOverrides } from '../../../engine/settings/types';
import { counted } from '../../../engine/wording';
import { Card } from '../../shared/charts/Card';
import { formatCount } from '../../shared/charts/format';
import { Plot } from '../../shared/charts/Plot';
import { Select } from '../../shared/controls/Choice';
import { Notices } from '../../shared/controls/Notices';
import { Scroller } from '../../shared/controls/Scroller';
import { type AppState, useApp } from '../../shared/state/store';
import { adoptBest, downloadResults, type SearchResult, useTune } from '../../shared/state/tuning';
import { HeatMap } from './HeatMap';
import { bestFirst, ResultsTable } from './ResultsTable';
import { describeFolds, describePoint, formatScore, formatSpread, remarks } from './wording';

function MapCard({ tuning }: { tuning: Tuning }): ReactElement {
  const [chosen, choose] = useState<{ across?: SettingName; down?: SettingName }>({});
  const { axes, metric, folds, search } = tuning.plan;
  const names = axes.map(({ name }) => name);
  const across = names.find((name) => name === chosen.across) ?? names[0];
  const others = names.filter((name) => name !== across);
  const down = others.find((name) => name === chosen.down) ?? others[0];
  const options = (of: SettingName[]): { value: SettingName; label: string }[] =>
    of.map((value) => ({ value, label: settingsTable[value].label }));
  const shared = axes.length > 2 || search === 'random' ? ' A cell shows the best combination in it.' : '';
  return (
    <Card
      panel="tuning-map"
      title="Heat map"
      sentence={`${metricsTable[metric].label}${folds > 1 ? ' ± its spread across folds' : ''}. A stronger shade is better, and the best is outlined.${shared}`}
    >
      {axes.length > 2 && (
        <div className="row">
          <Select
            label="Across"
            value={across}
            options={options(names)}
            onChange={(name) => choose({ across: name, down })}
          />
          <Select
            label="Up"
            value={down}
            options={options(others)}
            onChange={(name) => choose({ across, down: name })}
          />
        </div>
      )}
      <Plot height={down ? 300 : 130}>
        {(size) => <HeatMap {...size} tuning={tuning} across={across} down={down} />}
      </Plot>
    </Card>
  );
}

function TableCard({ tuning }: { tuning: Tuning }): ReactElement {
  const [chosen, sort] = useState(bestFirst);
  const { axes, metric, folds } = tuning.plan;
  const sorting = chosen.key in settingsTable && !axes.some(({ name }) => name === chosen.key) ? bestFirst : chosen;
  const { label, better } = metricsTable[metric];
  return (
    <Card
      panel="tuning-results"
      title="Every combination"
      picture={false}
      sentence={`${label}: ${better} is better.${folds > 1 ? ' Spread is the standard deviation across folds.' : ''} Pick a heading to sort.`}
      controls={
        <button type="button" onClick={() => downloadResults(tuning)}>
          Download the results
        </button>
      }
    >
      <Scroller label="Table of combinations">
        <ResultsTable tuning={tuning} sorting={sorting} onSort={sort} />
      </Scroller>
    </Card>
  );
}

/** Whether anything that the search held fixed has been changed since. */
function hasMoved({ request, tuning }: SearchResult, { problem, recipe, overrides }: AppState): boolean {
  const searched: string[] = tuning.plan.axes.map(({ name }) => name);
  if (searched.includes('rounds')) searched.push('patience', 'earlyStopping');
  const fixed = (settings: SettingOverrides): unknown =>
    Object.entries(settings)
      .filter(([name]) => !searched.includes(name))
      .sort();
  return (
    JSON.stringify([request.problem, request.recipe, fixed(request.settings)]) !==
    JSON.stringify([problem, recipe, fixed(overrides)])
  );
}

/** `result` is absent for a search that is known only from a model file. */
export function Results({ tuning, result }: { tuning: Tuning; result: SearchResult | undefined }): ReactElement {
  const running = useTune((state) => state.progress !== undefined);
  const moved = useApp((app) => result !== undefined && hasMoved(result, app));
  const { trials, plan } = tuning;
  const best = trials[tuning.best];
  const settled = trials.filter(({ mean, failure }) => mean !== null || failure).length;
  const notices: ShownNotice[] = trials.flatMap(({ failure }) =>
    failure ? [{ level: 'warning', text: `Some combinations were refused. ${failure}` }] : [],
  );
  if (moved)
    notices.push({
      level: 'warning',
      text: 'Columns or other settings have changed since this search. "Use best" goes back to those it ran with.',
    });
  if (!running) notices.push(...remarks(tuning).map((text): ShownNotice => ({ level: 'info', text })));
  const tried =
    settled < trials.length
      ? `${formatCount(settled)} of ${counted(trials.length, 'combination')}`
      : counted(trials.length, 'combination');
  const rows = result ? ` of ${counted(result.rows, 'training row')}` : '';
  const origin = result
    ? settled < trials.length && !running
      ? 'Stopped early. '
      : ''
    : "The search that chose this model's settings. ";
  return (
    <>
      <Card
        panel="tuning-best"
        title={settled < trials.length ? 'Best so far' : 'Best settings'}
        picture={false}
        sentence={`${origin}${tried} checked on ${describeFolds(plan.folds)}${rows}. Held-out rows take no part, so they stay a fair check.`}
      >
        <div className="row tuning-best">
          {best ? (
            <p>
              <strong>{describePoint(tuning, best)}</strong>
              {metricsTable[plan.metric].label} {formatScore(plan.metric, best.mean)}{' '}
              {formatSpread(plan.metric, best.spread)}
            </p>
          ) : (
            <p className="muted">No combination has a score{running && ' yet'}.</p>
          )}
          {result && (
            <button type="button" className="primary" disabled={!best} onClick={adoptBest}>
              Use best
            </button>
          )}
        </div>
        <Notices notices={notices} />
      </Card>
      <div className="cards tuning-cards">
        <MapCard tuning={tuning} />
        <TableCard tuning={tuning} />
      </div>
    </>
  );
}
