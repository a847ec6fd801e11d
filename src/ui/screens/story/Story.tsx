import { Children, type KeyboardEvent, type ReactElement, type ReactNode, useEffect, useRef, useState } from 'react';
import { simpleSettings } from '../../../engine/settings/simple';
import { Plot } from '../../shared/charts/Plot';
import { LargeText } from '../../shared/stage/LargeText';
import { SumPicture } from '../../shared/stage/SumPicture';
import { openSample } from '../../shared/state/opening';
import { dismissWelcome, useStageView } from '../../shared/state/stageView';
import { showStoryStep } from '../../shared/state/storyHistory';
import { ContestCards, CutGuess, CutMarks, type Guesses } from './guesses';
import { LineUp } from './LineUp';
import { algorithm, type Facts, type StoryStep, storySteps } from './steps';
import { ToldPicture } from './ToldPicture';
import { housesSample, useStoryData } from './useStoryData';
import './story.css';

/** The first guess starts at one end, so that it gives nothing away. */
const firstCut = 1;

function pictureFor(
  { picture, moments = [], beatMs = 1100 }: StoryStep,
  facts: Facts,
  guess: (change: Partial<Guesses>) => void,
): ReactNode {
  const { flats, houses, cut = firstCut, winner } = facts;
  const depth = simpleSettings.maxDepth as number;
  switch (picture) {
    case 'sum':
      return <SumPicture sum={flats.sum} />;
    case 'lineUp':
    case 'becomeHouses':
      return (
        <Plot>
          {(size) => (
            <LineUp
              {...size}
              depth={depth}
              flats={flats.rounds[2]}
              houses={picture === 'becomeHouses' ? houses.rounds[0] : undefined}
            />
          )}
        </Plot>
      );
    case 'houses':
      return <ToldPicture told={houses} moments={moments} beatMs={beatMs} />;
    case 'contest':
    case 'result':
      return (
        <ContestCards
          contest={houses.contest}
          guess={winner}
          onGuess={picture === 'contest' ? (chosen) => guess({ winner: chosen }) : undefined}
        />
      );
    case 'algorithm':
      return (
        <ol className="algorithm">
          {Children.map(algorithm, (line) => (
            <li>{line}</li>
          ))}
        </ol>
      );
    default:
      return (
        <>
          <ToldPicture told={flats} moments={moments} beatMs={beatMs} bare={picture === 'points'}>
            {(x, y) => picture === 'cut' && <CutMarks flats={flats} cut={cut} x={x} y={y} />}
          </ToldPicture>
          {picture === 'cut' && <CutGuess flats={flats} cut={cut} onGuess={(chosen) => guess({ cut: chosen })} />}
        </>
      );
  }
}

function finish(): void {
  dismissWelcome();
  showStoryStep(undefined);
  useStageView.setState({ layout: 'stage', beat: 'errors', picture: 'main' });
  void openSample(housesSample.id, { recipe: 'standard', overrides: simpleSettings, tab: 'Boost' });
}

/** Start here. It scrolls one screen for each step, under a picture that stays in place. */
export function Story(): ReactElement {
  const at = useStageView(({ story }) => Math.min(story ?? 0, storySteps.length - 1));
  const { flats, houses, error } = useStoryData();
  const [guesses, setGuesses] = useState<Guesses>({ cut: undefined, winner: undefined });
  const dialog = useRef<HTMLDialogElement>(null);
  const scrolledTo = (): number =>
    dialog.current ? Math.round(dialog.current.scrollTop / dialog.current.clientHeight) : 0;
  // biome-ignore lint/correctness/useExhaustiveDependencies: `scrolledTo` reads only the element
  useEffect(() => {
    const element = dialog.current;
    if (!element) return;
    if (!element.open) element.showModal();
    const align = (): void => element.scrollTo(0, at * element.clientHeight);
    if (scrolledTo() !== at) align();
    window.addEventListener('resize', align);
    return () => window.removeEventListener('resize', align);
  }, [at]);

  const step = storySteps[at];
  const isLast = at === storySteps.length - 1;
  const go = (by: number): void => showStoryStep(Math.max(0, Math.min(storySteps.length - 1, at + by)));
  const onKeyDown = (event: KeyboardEvent): void => {
    const by = { ArrowRight: 1, ArrowDown: 1, PageDown: 1, ArrowLeft: -1, ArrowUp: -1, PageUp: -1 }[event.key];
    const onSlider = event.target instanceof HTMLInputElement && event.key.startsWith('Arrow');
    if (by === undefined || onSlider || event.altKey || event.metaKey) return;
    event.preventDefault();
    go(by);
  };
  const facts =
    flats && (houses || !step.needsHouses) ? { ...guesses, flats, houses: houses as Facts['houses'] } : undefined;
  return (
    <dialog
      ref={dialog}
      className="story"
      aria-label="Start here"
      data-step={at + 1}
      onKeyDown={onKeyDown}
      onScroll={() => showStoryStep(scrolledTo())}
      onCancel={() => showStoryStep(undefined)}
    >
      <LargeText className="story-view">
        <div className="story-head">
          <h2>{step.title}</h2>
          <span className="muted">
            {at + 1} of {storySteps.length}
          </span>
        </div>
        <p className="stage-sentence" aria-live="polite">
          {facts ? step.text(facts) : (error ?? 'Training…')}
        </p>
        <figure className="story-picture" aria-label={step.title}>
          {facts && pictureFor(step, facts, (change) => setGuesses({ ...guesses, ...change }))}
        </figure>
        <div className="story-buttons">
          <button type="button" className="primary" onClick={isLast ? finish : () => go(1)}>
            {isLast
              ? 'Step through the houses yourself'
              : ['cut', 'contest'].includes(step.picture)
                ? 'Show the answer'
                : 'Next'}
            <span aria-hidden="true"> ›</span>
          </button>
          <button type="button" disabled={at === 0} onClick={() => go(-1)}>
            <span aria-hidden="true">‹ </span>Back
          </button>
          <button type="button" className="quiet" onClick={() => showStoryStep(undefined)}>
            Close
          </button>
        </div>
      </LargeText>
      {storySteps.slice(1).map(({ title }) => (
        <div key={title} className="story-stop" />
      ))}
    </dialog>
  );
}
