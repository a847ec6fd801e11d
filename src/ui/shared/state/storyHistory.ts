import { useStageView } from './stageView';

/** Each step of Start here is an entry of the browser's history, so Back takes one step back, and out at the first. */
export function showStoryStep(step: number | undefined): void {
  if (step === useStageView.getState().story) return;
  history.pushState(step === undefined ? null : { story: step }, '');
  useStageView.setState({ story: step });
}

export function followStoryHistory(): () => void {
  const follow = (): void => {
    const step: unknown = history.state?.story;
    useStageView.setState({ story: typeof step === 'number' ? step : undefined });
  };
  follow();
  window.addEventListener('popstate', follow);
  return () => window.removeEventListener('popstate', follow);
}
