import { type ReactElement, useState } from 'react';
import type { PartName } from '../../../../engine/evaluation/types';
import { lossesFor } from '../../../../engine/losses';
import { recipes } from '../../../../engine/recipes';
import type { LossName } from '../../../../engine/settings/types';
import type { RunSummary } from '../../../../workers/summaries';
import { Segmented, Select } from '../../../shared/controls/Choice';
import { Dialog } from '../../../shared/controls/Dialog';
import { settledRounds, spark } from '../../../shared/run/spark';
import { useApp } from '../../../shared/state/store';
import { useQuery } from '../../../shared/state/useQuery';
import { Listing } from './Listing';
import './listing.css';

const namings = [
  { value: 'index', label: 'By index' },
  { value: 'name', label: 'By name' },
] as const;

const parts = [
  { value: 'train', label: 'Training' },
  { value: 'validation', label: 'Validation' },
  { value: 'test', label: 'Test' },
] as const;

const sentences = {
  debugString:
    'Every tree in use, as Spark prints it. A prediction adds up one leaf of each tree, times the weight of that tree.',
  importances: "Each feature's share of the gain of all splits, in the order of the feature vector.",
  eachIteration: 'The mean error after each tree. For a classifier it is twice the usual log loss.',
};

type Output = keyof typeof sentences;

const outputs = [
  { value: 'debugString', label: 'toDebugString' },
  { value: 'importances', label: 'featureImportances' },
  { value: 'eachIteration', label: 'evaluateEachIteration' },
] as const;

function FeatureListing({ run, output }: { run: RunSummary; output: 'debugString' | 'importances' }): ReactElement {
  const [naming, setNaming] = useState<'index' | 'name'>('index');
  const query = useQuery(spark[output], { byName: naming === 'name' }, { version: settledRounds(run) });
  return (
    <Listing query={query}>
      <Segmented label="Features" hideLabel value={naming} options={namings} onChange={setNaming} />
    </Listing>
  );
}

function EachIteration({ run }: { run: RunSummary }): ReactElement {
  const filled = parts.filter(({ value }) => run.rows?.[value]);
  const [part, setPart] = useState<PartName>(run.rows?.validation ? 'validation' : 'train');
  const regressionLosses = lossesFor(0)
    .filter((name) => name in recipes[run.recipe].losses)
    .map((name) => ({ value: name, label: name }));
  const [loss, setLoss] = useState<LossName>(run.loss);
  const query = useQuery(spark.eachIteration, { part, loss }, { version: settledRounds(run) });
  return (
    <Listing query={query}>
      <Select label="Rows" value={part} options={filled} onChange={setPart} />
      {run.task === 'regression' && <Select label="Error" value={loss} options={regressionLosses} onChange={setLoss} />}
    </Listing>
  );
}

function Outputs({ run }: { run: RunSummary }): ReactElement {
  const [output, setOutput] = useState<Output>('debugString');
  const { matchesMllib, label } = recipes[run.recipe];
  const offered = outputs.filter(({ value }) => value !== 'eachIteration' || run.rows);
  return (
    <>
      {matchesMllib && <Select label="Spark's output" value={output} options={offered} onChange={setOutput} />}
      <p className="muted">
        {sentences[output]}
        {!matchesMllib && ` The ${label} recipe adds a starting score, and the side that blanks take.`}
        {run.status === 'training' && ' Training is still going on: this is renewed when it ends.'}
      </p>
      {output === 'eachIteration' ? (
        <EachIteration run={run} />
      ) : (
        <FeatureListing key={output} run={run} output={output} />
      )}
    </>
  );
}

/** A button that opens the model as text, to set beside what a notebook prints. */
export function DebugString(): ReactElement | null {
  const run = useApp((state) => state.run);
  const [open, setOpen] = useState(false);
  if (!run) return null;
  return (
    <>
      <button type="button" className="spark-opener" onClick={() => setOpen(true)}>
        Debug string
      </button>
      {open && (
        <Dialog title="Debug string" onClose={() => setOpen(false)}>
          <Outputs key={run.id} run={run} />
        </Dialog>
      )}
    </>
  );
}
