import type { SettingOverrides } from '../../settings/types';

export const pictureNames = [
  ...(['fit', 'table', 'loss', 'ball', 'odds', 'sigmoid', 'log-loss', 'softmax', 'bagging', 'weights'] as const),
  ...(['growth', 'orders', 'shap', 'folds', 'threshold', 'printed-trees'] as const),
];

/** What `with:` may add to a picture. docs/teaching.md says which picture takes which. */
export const pictureMarks = [
  ...(['points-only', 'residuals', 'before', 'cut', 'level', 'gains', 'bins', 'beyond', 'rival'] as const),
  ...(['prediction', 'loss', 'hessian', 'parabola', 'penalty', 'names', 'push'] as const),
];

export type PictureName = (typeof pictureNames)[number];
export type PictureMark = (typeof pictureMarks)[number];

export interface PictureSpec {
  name: PictureName;
  marks: PictureMark[];
  /** The column that colours or groups the rows. */
  by?: string;
  /** The stretch of the x axis over which a level is drawn. */
  span?: [number, number];
  /** The settings of each model whose validation curve is drawn. */
  among?: SettingOverrides[];
}
