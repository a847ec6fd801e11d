import {
  firstSplitOn,
  type ModelFacts,
  modelFacts,
  settleViewpoint,
  type Viewpoint,
} from '../../engine/teaching/facts';
import type { PictureSpec } from '../../engine/teaching/pictures/spec';
import { type PictureView, pictureView } from '../../engine/teaching/pictures/views';
import { type Rival, trainRival } from '../../engine/teaching/rival';
import { type StudyFacts, studyFacts } from '../../engine/teaching/studyFacts';
import type { CallContext } from '../protocol';
import type { RunWithData } from '../session';
import { stepped } from '../subject';

export { holdsLessons, readCourse } from '../../engine/teaching/course/course';

export interface FactsRequest {
  viewpoint: Viewpoint;
  rival?: Rival;
  /** Whether to add the facts of the whole table. */
  study?: boolean;
  picture?: { spec: PictureSpec; feature: string | undefined; marker: number | undefined };
}

type OwnFacts = ModelFacts & Partial<StudyFacts>;
type Trained = Awaited<ReturnType<typeof trainRival>>;

export type CardFacts = OwnFacts & { rival?: OwnFacts; picture?: PictureView; drawn?: PictureSpec };

const rememberedRivals = 8;

/** These train many models, and are the same from every viewpoint. */
const wholeRunPictures: PictureSpec['name'][] = ['bagging', 'folds', 'loss'];

function rivalOf(run: RunWithData, rival: Rival, { signal }: CallContext): Promise<Trained> {
  return run.cache.recent('rivals', [rival], () => trainRival(run, run.file.table, rival, signal), rememberedRivals);
}

export async function facts(request: FactsRequest, context: CallContext): Promise<CardFacts> {
  const { viewpoint, rival, study, picture } = request;
  const run = stepped(context.session.requireData());
  const { table } = run.file;
  const factsOf = ({ model, data }: Trained): OwnFacts => ({
    ...modelFacts(model, data, viewpoint),
    ...(study && studyFacts(model, data, table)),
  });
  const other = rival && (await rivalOf(run, rival, context));
  const own = { ...factsOf(run), rival: other && factsOf(other) };
  if (!picture) return own;
  const { model, data } = run;
  const settled = settleViewpoint(model, data, viewpoint);
  const draw = (): Promise<PictureView> =>
    pictureView({ ...picture, model, data, table, viewpoint: settled, rival: other?.model });
  const question = [picture.spec, rival, model.rounds.length];
  const isKept = wholeRunPictures.includes(picture.spec.name);
  return {
    ...own,
    drawn: picture.spec,
    picture: await (isKept ? run.cache.recent('picture', question, draw) : draw()),
  };
}

export function splitOn(feature: string, { session }: CallContext): ReturnType<typeof firstSplitOn> {
  return firstSplitOn(stepped(session.requireRun()).model, feature);
}
