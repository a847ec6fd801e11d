import { type ReactElement, useState } from 'react';
import type { RoundArithmetic } from '../../../../engine/sandbox/arithmetic';
import { Card } from '../../../shared/charts/Card';
import { TypedField } from '../../../shared/controls/TypedField';
import { changeScatter, replacePoint, sandboxEndpoint } from '../../../shared/sandbox/actions';
import { useSandboxState } from '../../../shared/sandbox/store';
import { select, useApp } from '../../../shared/state/store';
import { useQuery } from '../../../shared/state/useQuery';
import { figure, leafName, residualRule, signed, workingOf } from './working';

function Push({ value }: { value: number }): ReactElement {
  return <td className={value > 0 ? 'low' : value < 0 ? 'high' : undefined}>{signed(value)}</td>;
}

function Heading({ name, rule }: { name: string; rule?: string }): ReactElement {
  return (
    <th scope="col">
      {name}
      <small>{rule}</small>
    </th>
  );
}

function Rows({ sums, report }: { sums: RoundArithmetic; report: (fault: string | undefined) => void }): ReactElement {
  const points = useSandboxState((state) => state.points);
  const picked = useApp(({ selection }) => selection.row);
  return (
    <tbody>
      {sums.rows.map(({ before, residual, leaf, after, trains }, row) => {
        const [size, balcony, rent] = points[row];
        const flat = row + 1;
        return (
          <tr key={flat} className={row === picked ? 'picked' : undefined}>
            <th scope="row">
              <button
                type="button"
                aria-label={`Follow flat ${flat}`}
                aria-pressed={row === picked}
                onClick={() => select({ row: row === picked ? undefined : row })}
              >
                {flat}
              </button>
              {!trains && <small>held out</small>}
            </th>
            <td>{size}</td>
            <td>{balcony ? 'yes' : 'no'}</td>
            <td>
              <TypedField
                name={`Rent of flat ${flat}`}
                text={String(rent)}
                numeric
                onCommit={(text) => report(replacePoint(row, [size, balcony, text.trim() ? Number(text) : Number.NaN]))}
              />
            </td>
            <td>{figure(before)}</td>
            <Push value={residual} />
            {leaf >= 0 && (
              <>
                <td>{`${leafName(leaf)}: ${signed(sums.leaves[leaf].value)}`}</td>
                <Push value={sums.leaves[leaf].value * sums.scale} />
                <td>
                  <strong>{figure(after)}</strong>
                </td>
              </>
            )}
          </tr>
        );
      })}
    </tbody>
  );
}

/** One round of the eight-row table, with every number that goes into it. */
export function Arithmetic({ round }: { round: number }): ReactElement {
  const run = useApp((state) => state.run);
  const edited = useSandboxState((state) => state.edited);
  const [refusal, setRefusal] = useState<string>();
  const { data: sums, loading, error } = useQuery(sandboxEndpoint.arithmetic, { round }, { keepPrevious: true });
  const rule = run && sums ? residualRule(run, sums.round) : '';
  const scale = run?.unit === 'logTarget' ? ' Predictions are logarithms of the rent.' : '';
  return (
    <Card
      panel="fit"
      title={round === 0 ? 'The arithmetic of the start' : `The arithmetic of round ${round}`}
      className="arithmetic"
      sentence={`Read each line from left to right. Type another rent and everything follows.${scale}`}
      controls={
        edited && (
          <button type="button" onClick={() => changeScatter({})}>
            Undo my edits
          </button>
        )
      }
      picture={false}
      busy={loading}
      error={error}
    >
      {run && sums && (
        <div className="arithmetic-sheet">
          <table>
            <thead>
              <tr>
                <Heading name="flat" />
                <Heading name="size" rule="m²" />
                <Heading name="balcony" />
                <Heading name="rent" />
                <Heading name={sums.round === 0 ? 'start' : 'before'} rule="predicted" />
                <Heading name="residual" rule={sums.round === 0 ? rule.replace('before', 'start') : rule} />
                {sums.round > 0 && (
                  <>
                    <Heading name="leaf" rule={`of tree ${sums.round}`} />
                    <Heading name="step" rule={`leaf × ${sums.scale}`} />
                    <Heading name="after" rule="before + step" />
                  </>
                )}
              </tr>
            </thead>
            <Rows sums={sums} report={setRefusal} />
          </table>
          {refusal && (
            <p className="setting-help rejected" role="alert">
              {refusal}
            </p>
          )}
          <ul className="arithmetic-working">
            {workingOf(run, sums).map((line) => (
              <li key={line}>{line}</li>
            ))}
          </ul>
        </div>
      )}
    </Card>
  );
}
