import { useEffect, useState } from 'react';
import type * as StoryEndpoint from '../../../workers/endpoints/story';
import { endpoint, failureOf } from '../../shared/state/bridge';
import { explainFailure } from '../../shared/state/failures';
import { fetchSample } from '../../shared/state/opening';
import { type Sample, samples } from '../../shared/state/samples';

export const housesSample = samples.find(({ id }) => id === 'ames') as Sample;

export type Flats = StoryEndpoint.Flats;
export type Houses = Awaited<ReturnType<typeof StoryEndpoint.houses>>;

interface StoryData {
  flats?: Flats;
  houses?: Houses;
  error?: string;
}

/** The flats come first; the houses are trained while the first steps are read. */
export function useStoryData(): StoryData {
  const [data, setData] = useState<StoryData>({});
  useEffect(() => {
    const leaving = new AbortController();
    const { signal } = leaving;
    const add = (more: StoryData): void => setData((known) => (signal.aborted ? known : { ...known, ...more }));
    const load = async (): Promise<void> => {
      add({ flats: await endpoint('story').flats(undefined, { signal }) });
      const file = await fetchSample(housesSample.file, signal);
      if (file) add({ houses: await endpoint('story').houses({ file, target: housesSample.target }, { signal }) });
      else add({ error: 'The houses could not be fetched. Check the connection, and open Start here again.' });
    };
    load().catch((error) => add({ error: explainFailure(failureOf(error)) }));
    return () => leaving.abort();
  }, []);
  return data;
}
