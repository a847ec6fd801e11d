import type { ReactElement } from 'react';
import { recipes } from '../../../engine/recipes';
import { spark } from '../run/spark';
import { shownRecipe } from '../state/settingValues';
import { useApp } from '../state/store';
import { useQuery } from '../state/useQuery';
import './sparkNotes.css';

/** For the settings panel: whether this model is the one that Spark would grow, and why there is no `impurity`. */
export function SparkNotes(): ReactElement | null {
  const { matchesMllib } = recipes[useApp(shownRecipe)];
  const isTrained = useApp(
    ({ run }) => run?.rows !== undefined && recipes[run.recipe].matchesMllib && run.status !== 'loaded',
  );
  const { data: limits } = useQuery(spark.exactness, undefined, { enabled: isTrained, keepPrevious: true });
  if (!matchesMllib) return null;
  return (
    <div className="spark-notes">
      <details>
        <summary>{limits?.length ? 'Close to Spark, not exact' : 'When is this exactly Spark?'}</summary>
        {limits?.map((limit) => (
          <p key={limit}>{limit}</p>
        ))}
        <p>
          Spark 3.0 and later grows these very trees from the same rows in the same order, held in one partition (
          <code>coalesce(1)</code>), with the same <code>seed</code>. With several partitions its sums round
          differently, another of two equally good cuts may win, and Spark does not match itself.
        </p>
      </details>
      <details>
        <summary>
          Where is <code>impurity</code>?
        </summary>
        <p>
          It would change nothing. Every boosted tree, in a classifier too, fits residuals, which are numbers, so cuts
          are always scored by variance. Gini and entropy belong to single trees and random forests: old versions of
          Spark ignored them in a GBT, and new ones refuse them.
        </p>
      </details>
    </div>
  );
}
