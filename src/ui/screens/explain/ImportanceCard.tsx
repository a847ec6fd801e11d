import { type ReactElement, useState } from 'react';
import { counted } from '../../../engine/wording';
import type { TreeImportance } from '../../../workers/endpoints/explain';
import type { RunSummary } from '../../../workers/summaries';
import { Card } from '../../shared/charts/Card';
import { Scroller } from '../../shared/controls/Scroller';
import { Working } from '../../shared/controls/Working';
import { useQuery } from '../../shared/state/useQuery';
import { useObstacle } from './Answer';
import { ImportanceTable } from './ImportanceTable';
import { importanceMethod, importanceSentence, type Measure, measuresOf, ranking } from './measures';
import { explainWorker, leadTo, useExplain } from './store';

const firstListed = 12;

interface ImportanceCardProps {
  run: RunSummary;
  trees: TreeImportance;
  chosen: number;
  /** The beeswarm has its values, so that this card will not compute the same ones beside it. */
  shapReady: boolean;
}

export function ImportanceCard({ run, trees, chosen, shapReady }: ImportanceCardProps): ReactElement {
  const [sortedBy, setSortedBy] = useState<Measure['name']>('Gain');
  const [showAll, setShowAll] = useState(false);
  const obstacle = useObstacle();
  const question = { rounds: run.roundsInUse };
  const permutation = useQuery(explainWorker.permutation, question, { enabled: !obstacle && shapReady });
  const shap = useQuery(explainWorker.shapImportance, question, { enabled: !obstacle && shapReady });
  const importances = {
    trees,
    permutation: permutation.loading ? undefined : permutation.data,
    shap: shap.loading ? undefined : shap.data,
  };
  const measures = measuresOf(importances);
  const order = measures.find(({ name }) => name === sortedBy)?.values ?? trees.gain;
  const used = ranking(order).filter((feature) => trees.splits[feature] > 0);
  const unused = run.features.length - used.length;
  const busy = !obstacle && (!shapReady || permutation.loading || shap.loading);
  const notes = [
    importanceMethod(run, importances),
    permutation.error ?? shap.error,
    obstacle && (run.rows ? 'Permutation and SHAP appear when training ends.' : 'Permutation and SHAP need rows.'),
    unused > 0 && `No tree asks about ${counted(unused, used.length > 0 ? 'other feature' : 'feature')}.`,
  ];
  return (
    <Card
      panel="importances"
      title="Feature importance, four ways"
      className="importance-card"
      picture={false}
      busy={busy}
      sentence={importanceSentence(run, importances)}
      controls={
        used.length > firstListed && (
          <button type="button" onClick={() => setShowAll(!showAll)}>
            {showAll ? `Show ${firstListed}` : `Show all ${used.length}`}
          </button>
        )
      }
    >
      <Scroller label="Importance by feature">
        <ImportanceTable
          {...{ measures, sortedBy }}
          features={run.features}
          listed={showAll ? used : used.slice(0, firstListed)}
          actions={{
            chosen,
            onSort: setSortedBy,
            onChoose(feature) {
              useExplain.setState({ feature: run.features[feature].name });
              leadTo('feature');
            },
          }}
        />
      </Scroller>
      <div className="importance-notes">
        {busy ? (
          <Working
            label={permutation.loading ? 'Shuffling each feature' : 'Computing SHAP values'}
            share={permutation.loading ? permutation.progress : shap.progress}
          />
        ) : (
          <p className="card-sentence">{notes.filter(Boolean).join(' ')}</p>
        )}
      </div>
    </Card>
  );
}
