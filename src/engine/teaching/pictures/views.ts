import { toDebugString } from '../../formats/debugString/debugString';
import { creditView } from './credit';
import { baggingView, fitView } from './fit';
import { foldsView, growthView, lossView } from './models';
import { ballView, tableView, thresholdView, weightsView } from './rows';
import type { PictureName } from './spec';
import { need, rowOf, type Subject } from './subject';

/** These pictures draw a row's facts, and need nothing more. */
function ofClasses(subject: Subject, task = 'binary'): object {
  need(subject.model.task === task, subject, task === 'multiclass' ? 'three classes or more' : 'two classes');
  rowOf(subject);
  return {};
}

const views = {
  fit: fitView,
  table: tableView,
  loss: lossView,
  ball: ballView,
  odds: ofClasses,
  sigmoid: ofClasses,
  'log-loss': ofClasses,
  softmax: (subject: Subject) => ofClasses(subject, 'multiclass'),
  bagging: baggingView,
  weights: weightsView,
  growth: growthView,
  orders: creditView,
  shap: creditView,
  folds: foldsView,
  threshold: thresholdView,
  'printed-trees': ({ model }: Subject) => ({ text: toDebugString(model) }),
} satisfies Record<PictureName, (subject: Subject) => object>;

export type PictureView<Name extends PictureName = PictureName> = Awaited<ReturnType<(typeof views)[Name]>>;

/** What a picture draws. A card can quote its numbers, as `picture.` and their name. */
export async function pictureView(subject: Subject): Promise<PictureView> {
  return views[subject.spec.name](subject);
}
