import type { MouseEvent, ReactElement, ReactNode } from 'react';
import { counted } from '../../../../engine/wording';
import type { FollowedRow } from '../../../../workers/endpoints/stageDetail';
import { formatCount, formatNumber, formatPrediction } from '../../../shared/charts/format';
import { short } from '../../../shared/charts/text';
import { Menu } from '../../../shared/controls/Menu';
import { meanError } from '../../../shared/stage/beats';
import { formatError } from '../../../shared/stage/GroupLabels';
import { reportFailure } from '../../../shared/state/failures';
import { type StagePicture, useStageView } from '../../../shared/state/stageView';
import { select } from '../../../shared/state/store';
import { shownClass } from '../../../shared/wording/boosting';
import { ruleText } from '../../../shared/wording/rules';
import type { StagePlace } from './usePlace';

export function groupText(place: StagePlace, node: number): string {
  const { tree, groups } = place.frame;
  const rule = tree && node > 0 ? ruleText(place, tree, node) : 'All rows';
  const mean = groups.weight[node] > 0 ? `, average error ${formatError(meanError(place.frame, node), place)}` : '';
  return `${rule}: ${counted(groups.rows[node], 'row')}${mean}`;
}

function axisNote({ run, frame, beats, index }: StagePlace, magnified: boolean): string {
  const [low, high] = magnified ? frame.closeDomain : frame.domain;
  const margin = 0.02 * (high - low);
  const isCut = frame.sticks.some(({ before }) => before < low - margin || before > high + margin);
  if (beats[index].name === 'correction')
    return `Added: ${formatNumber(frame.tree?.scale ?? 1)} × each leaf. Pale or dashed: the error before.`;
  const height =
    run.task === 'regression' ? `actual − guessed ${short(run.problem.target, 120)}` : 'actual (1 or 0) − probability';
  return `Height: ${height}.${run.problem.weight === undefined ? '' : ' Width: weight.'}${isCut ? ' ▲ Cut off.' : ''}`;
}

function rowText({ run, frame }: StagePlace, { row, actual, before, after }: FollowedRow): string {
  const name = shownClass(run, frame.output);
  const truth = Number.isNaN(actual)
    ? 'no target'
    : run.task === 'regression'
      ? `${short(run.problem.target)} ${formatPrediction(run, actual)}`
      : actual
        ? name
        : `not ${name}`;
  return `Row ${formatCount(row + 1)}: ${truth}; guess ${formatPrediction(run, before)} → ${formatPrediction(run, after)}`;
}

function save(event: MouseEvent, format: 'svg' | 'png'): void {
  const figure = event.currentTarget.closest('.stage-card') as HTMLElement;
  import('../../../shared/charts/picture')
    .then(({ savePicture }) => savePicture(figure, figure.querySelector('h2')?.textContent ?? 'stage', format))
    .catch((fault) => reportFailure('picture', fault));
}

interface StageFootProps {
  place: StagePlace;
  /** The band under the pointer or the focus. */
  pointed: number | undefined;
  followed: FollowedRow | undefined;
  /** What fills the stage. */
  showing: StagePicture | 'surface' | 'split';
  /** Whether the data has a form of its own, beside the sorted sticks. */
  hasOwnForm: boolean;
  onNextSplit: () => void;
}

export function StageFoot({
  place,
  pointed,
  followed,
  showing,
  hasOwnForm,
  onNextSplit,
}: StageFootProps): ReactElement {
  const { magnified, picture } = useStageView();
  const { domain, closeDomain, node, groups } = place.frame;
  const isSorted = showing === 'sorted';
  const canMagnify = isSorted && (magnified || closeDomain[1] - closeDomain[0] < 0.6 * (domain[1] - domain[0]));
  const toggle = (wanted: StagePicture, label: string): ReactElement => {
    const isOn = picture === wanted && showing !== 'split';
    const onClick = (): void => {
      useStageView.setState({ picture: isOn ? 'main' : wanted });
      select({ node: undefined });
    };
    return (
      <button type="button" aria-pressed={isOn} onClick={onClick}>
        {label}
      </button>
    );
  };
  const note = (): ReactNode => {
    if (showing === 'split')
      return (
        <button type="button" onClick={() => select({ node: undefined })}>
          ‹ Back to the round
        </button>
      );
    if (pointed !== undefined && pointed < groups.rows.length)
      return <p className="pointed">{groupText(place, pointed)}</p>;
    if (!followed) return <p>{isSorted && axisNote(place, magnified)}</p>;
    return (
      <p className="followed" role="status">
        {rowText(place, followed)}
        <button
          type="button"
          className="quiet"
          aria-label="Stop following this row"
          onClick={() => select({ row: undefined })}
        >
          ×
        </button>
      </p>
    );
  };
  return (
    <div className="stage-foot">
      <div className="stage-note">{note()}</div>
      {node > 0 && isSorted && (
        <button type="button" onClick={() => useStageView.setState({ widened: 0 })}>
          ‹ Whole tree
        </button>
      )}
      {canMagnify && (
        <button type="button" aria-pressed={magnified} onClick={() => useStageView.setState({ magnified: !magnified })}>
          Magnify
        </button>
      )}
      {hasOwnForm && toggle('sorted', 'Line up the errors')}
      <button type="button" title="Why each question won" onClick={onNextSplit}>
        Next split
      </button>
      {toggle('tree', 'Tree diagram')}
      {toggle('sum', 'A model is a sum')}
      <Menu label="⤓" name="Save this picture" className="quiet">
        <button type="button" onClick={(event) => save(event, 'svg')}>
          Save as SVG
        </button>
        <button type="button" onClick={(event) => save(event, 'png')}>
          Save as PNG
        </button>
      </Menu>
    </div>
  );
}
