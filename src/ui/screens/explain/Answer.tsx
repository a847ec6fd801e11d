import type { ReactElement, ReactNode } from 'react';
import { Working } from '../../shared/controls/Working';
import { useApp } from '../../shared/state/store';
import type { Query } from '../../shared/state/useQuery';

/** Why a view of many rows cannot be had now, if it cannot. */
export function useObstacle(): string | undefined {
  return useApp(({ run }) => {
    if (run?.status === 'training') return 'This appears when training ends. Stop keeps the rounds so far.';
    return run?.rows ? undefined : 'This needs rows. Open a data file that has the columns of this model.';
  });
}

interface AnswerProps<Result> {
  query: Query<Result>;
  /** What is being done meanwhile. */
  label: string;
  children: (result: Result) => ReactNode;
}

/** A query's answer once there is one. Progress floats over the last answer, so that nothing jumps. */
export function Answer<Result>({ query, label, children }: AnswerProps<Result>): ReactElement {
  const { data, loading, progress } = query;
  return (
    <>
      {data === undefined ? <div className="plot" /> : children(data)}
      {(data === undefined || loading) && (
        <div className="explain-progress">
          <Working label={label} share={progress} />
        </div>
      )}
    </>
  );
}
