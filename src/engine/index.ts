// The public library, described in docs/library.md. Each function loads its code when it is first called.
import { exportFormats as formatNames } from './formats/formats';
import { models } from './library/handles';
import type * as Api from './library/types';

export type { NoticeCode, RefusalCode } from './codes';
export type * from './library/types';
export { type Fix, type Notice, Refusal } from './messages';

/** The formats that `exportModel` writes. */
export const exportFormats: readonly Api.ExportFormat[] = Object.freeze([...formatNames]);

/** Reads a file, or an array of objects, into typed columns. */
export async function readTable(
  source: Api.TableSource,
  options: Api.ReadOptions & Api.ProgressOptions = {},
): Promise<Api.Table> {
  return (await import('./library/reading')).readTable(source, options);
}

/** Summarises each column, and says whether `train` would use it. */
export async function inspect(data: Api.Data, options: Api.InspectOptions = {}): Promise<Api.Inspection> {
  return (await import('./library/inspection')).inspect(data, options);
}

/** Trains a model, with the defaults of `boostlab train`. */
export async function train(data: Api.Data, options: Api.TrainOptions): Promise<Api.TrainedModel> {
  return (await import('./library/training')).train(data, options);
}

/** Cross-validates a grid or a random search on the training rows. */
export async function tune(data: Api.Data, options: Api.TuneOptions): Promise<Api.Tuning> {
  return (await import('./library/tuning')).tune(data, options);
}

/** Predicts every row. Columns are matched by name. */
export async function predict(
  model: Api.Model,
  data: Api.Data,
  options: Api.PredictOptions = {},
): Promise<Api.Predictions> {
  return (await import('./library/predicting')).predict(model, data, options);
}

/** The data's own cells as written, then the predictions, as pieces of CSV text. */
export async function* predictCsv(
  model: Api.Model,
  data: Api.Data,
  options: Api.CsvOptions = {},
): AsyncIterable<string> {
  yield* (await import('./library/predicting')).predictCsv(model, data, options);
}

/** Scores a model on every row whose target is known. */
export async function evaluate(
  model: Api.Model,
  data: Api.Data,
  options: Api.EvaluateOptions = {},
): Promise<Api.Evaluation> {
  return (await import('./library/analysis')).evaluate(model, data, options);
}

/** The exact SHAP values of every row. */
export async function explain(
  model: Api.Model,
  data: Api.Data,
  options: Api.DataOptions = {},
): Promise<Api.Explanation> {
  return (await import('./library/explaining')).explain(model, data, options);
}

/** The text of a model file, which `loadModel`, the command and the page all open. */
export function saveModel(model: Api.Model): string {
  return models.open(model).save();
}

/** Opens a model file, or imports one of XGBoost, LightGBM, CatBoost or Spark. The format is detected. */
export async function loadModel(source: Api.ModelSource, options: Api.LoadOptions = {}): Promise<Api.Model> {
  return (await import('./library/models')).loadModel(source, options);
}

/** Writes a model for another tool. */
export async function exportModel(model: Api.Model, options: Api.ExportOptions): Promise<Api.Exported> {
  return (await import('./library/models')).exportModel(model, options);
}

/** Checks and types settings that come as text, as from a form or a command line. */
export async function parseSettings(
  texts: Readonly<Record<string, string>>,
  options: { recipe?: Api.Recipe } = {},
): Promise<Api.Settings> {
  return (await import('./library/settings')).parseSettings(texts, options);
}

/** Reads Markdown lessons with their tables, and refuses them with every mistake and its line. */
export async function checkCourse(files: readonly Api.CourseFile[]): Promise<Api.CheckedCourse> {
  return (await import('./library/course')).checkCourse(files);
}
