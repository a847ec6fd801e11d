import type { Notice } from '../messages';
import type { Model } from '../model/types';
import type { DebugStringOptions } from './debugString/debugString';

export interface Exported {
  content: string | Uint8Array;
  /** Where the export behaves otherwise than the model. */
  notices: Notice[];
}

/** Each writer is loaded when it is first used. */
const writers = {
  'debug-string': async (model: Model, options: DebugStringOptions): Promise<Exported> => ({
    content: (await import('./debugString/debugString')).toDebugString(model, options),
    notices: [],
  }),
  onnx: async (model: Model): Promise<Exported> => (await import('./onnx/toOnnx')).toOnnx(model),
  pyspark: async (model: Model): Promise<Exported> => (await import('./pyspark/toPySpark')).toPySpark(model),
};

export type ExportFormat = keyof typeof writers;
export const exportFormats = Object.keys(writers) as ExportFormat[];

export function exportModel(model: Model, format: ExportFormat, options: DebugStringOptions = {}): Promise<Exported> {
  return writers[format](model, options);
}
