import type { Pipeline } from '../../data/features/types';
import { type Notice, Refusal } from '../../messages';
import type { Model } from '../../model/types';
import { lossOf } from '../../recipes';
import { listed, quoted } from '../../wording';
import { checkExportable, differs, hasCaseTwins, spellingNotices } from '../cells';
import { formulaDifferences, inputFormulas } from '../formulas';
import { GraphBuilder } from './builder';
import { addFeatures } from './features';
import { encodeModel } from './protobuf';
import { addScores } from './trees';

function checkExpressible({ inputs }: Pipeline, outputs: string[]): void {
  const kinds = new Map<string, string>();
  for (const { column, kind } of inputs) {
    if (outputs.includes(column)) {
      throw new Refusal(
        'cannotExport',
        `The feature "${column}" has the name of an ONNX output, and a graph cannot use a name twice. Rename the column and train again.`,
      );
    }
    if ((kinds.get(column) ?? kind) !== kind) {
      throw new Refusal(
        'cannotExport',
        `This model reads "${column}" both as a number and as a category, but an ONNX input has one type. Give the pipeline a copy of the column under another name.`,
      );
    }
    kinds.set(column, kind);
  }
}

/** From scores to what `Loss.respond` gives: the predicted number, or a probability for each class. */
function addResponse(builder: GraphBuilder, model: Model, scores: string): string {
  const { unit } = lossOf(model);
  if (unit === 'target') return scores;
  if (unit === 'logTarget') return builder.apply('Exp', [scores]);
  if (unit === 'classScore') return builder.apply('Softmax', [scores], { axis: { int: 1 } });
  const steepness = unit === 'halfLogOdds' ? 2 : 1;
  const signs = builder.constant({ type: 'double', dims: [2], values: [steepness, -steepness] });
  const odds = builder.apply('Exp', [builder.apply('Mul', [scores, signs])]);
  return builder.apply('Div', [1, builder.apply('Add', [1, odds])]);
}

/** The class index as a double, rows x 1, by the rule of `decide`. */
function addDecision(builder: GraphBuilder, { task, decision }: Model, probabilities: string): string {
  const axis = { int: 1 };
  if (task === 'multiclass') return builder.cast(builder.apply('ArgMax', [probabilities], { axis }), 'double');
  const { positiveClass, threshold } = decision;
  const column = builder.constant({ type: 'int64', dims: [1], values: [positiveClass] });
  const isPositive = builder.apply('Greater', [builder.apply('Gather', [probabilities, column], { axis }), threshold]);
  return builder.apply('Where', [isPositive, positiveClass, 1 - positiveClass]);
}

/** The whole model, feature stages included, as an ONNX file. docs/exchange.md describes its inputs and outputs. */
export function toOnnx(model: Model): { content: Uint8Array; notices: Notice[] } {
  const { pipeline, classes, problem } = model;
  checkExportable(model, 'ONNX');
  checkExpressible(pipeline, classes.length > 0 ? ['prediction', 'probabilities'] : ['prediction']);
  const builder = new GraphBuilder(new Set(pipeline.inputs.map(({ column }) => column)));
  const { values, rejections } = addFeatures(builder, pipeline, model.origin.reading);
  const rejected = rejections.length > 0 ? rejections.reduce((a, b) => builder.apply('Or', [a, b])) : undefined;
  const unlessRejected = (value: string, otherwise: number): string =>
    rejected ? builder.apply('Where', [rejected, otherwise, value]) : value;

  const response = addResponse(builder, model, addScores(builder, model, values));
  const answer = builder.cast(unlessRejected(response, Number.NaN), 'float');
  if (classes.length === 0) {
    builder.output(builder.flatten(answer), { name: 'prediction', type: 'float', help: problem.target });
  } else {
    const names = builder.constant({ type: 'string', dims: [classes.length + 1], values: [...classes, ''] });
    const index = builder.cast(unlessRejected(addDecision(builder, model, response), classes.length), 'int64');
    const prediction = builder.apply('Gather', [names, builder.flatten(index)]);
    builder.output(prediction, { name: 'prediction', type: 'string', help: problem.target });
    builder.output(answer, { name: 'probabilities', type: 'float', width: classes.length, help: classes.join(', ') });
  }

  const text =
    'This model drops or refuses some rows with a blank or an unseen level. ONNX can do neither, so it gives such a row NaN, and an empty class.';
  const notices = [
    ...(rejected ? [differs(text)] : []),
    ...spellingNotices(model),
    ...formulaDifferences(model, { trains: false }).map(differs),
  ];
  const twins = pipeline.inputs.flatMap((input) =>
    input.kind === 'category' && hasCaseTwins(input) ? quoted(input.column) : [],
  );
  if (twins.length > 0)
    notices.push(
      differs(`Some levels of ${listed(twins)} differ only in letter case, so do not lower-case those cells.`),
    );
  const dates = new Set(pipeline.inputs.flatMap(({ kind, column }) => (kind === 'date' ? column : [])));
  const formulas = inputFormulas(model);
  const metadata = {
    target: problem.target,
    classes: JSON.stringify(classes),
    dates: JSON.stringify([...dates]),
    ...(formulas && { formulas: JSON.stringify(formulas) }),
  };
  return { content: encodeModel(builder.graph, metadata), notices };
}
