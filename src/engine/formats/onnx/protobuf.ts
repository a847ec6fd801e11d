import { PbfWriter } from 'pbf';

// The part of onnx.proto that we write. Field numbers and enum values are the specification's.

export const elementTypes = { float: 1, int64: 7, string: 8, double: 11 };
export type ElementType = keyof typeof elementTypes;

export type Tensor = { dims: number[] } & (
  | { type: 'double' | 'int64'; values: number[] }
  | { type: 'string'; values: string[] }
);

export type Attribute =
  | { int: number }
  | { float: number }
  | { ints: number[] }
  | { floats: number[] }
  | { strings: string[] }
  | { tensor: Tensor };

export interface Operation {
  operator: string;
  domain: string;
  inputs: string[];
  output: string;
  attributes: Record<string, Attribute>;
}

/** An input or output. Its first dimension is always the number of rows. */
export interface Port {
  name: string;
  type: ElementType;
  /** Absent for a plain list with one entry per row. */
  width?: number;
  help: string;
}

export interface Graph {
  inputs: Port[];
  outputs: Port[];
  constants: Map<string, Tensor>;
  operations: Operation[];
}

export const mlDomain = 'ai.onnx.ml';
/** ONNX 1.12. Its `ai.onnx.ml` 3 is the first whose trees hold doubles. */
const irVersion = 8;
const operatorSets = Object.entries({ '': 17, [mlDomain]: 3 });

function writeTensor(tensor: Tensor & { name?: string }, pbf: PbfWriter): void {
  pbf.writePackedVarint(1, tensor.dims);
  pbf.writeVarintField(2, elementTypes[tensor.type]);
  if (tensor.type === 'string') for (const text of tensor.values) pbf.writeStringField(6, text);
  else if (tensor.type === 'int64') pbf.writePackedVarint(7, tensor.values);
  else pbf.writePackedDouble(10, tensor.values);
  if (tensor.name) pbf.writeStringField(8, tensor.name);
}

function writeAttribute([name, value]: [string, Attribute], pbf: PbfWriter): void {
  const kinds = { float: 1, int: 2, tensor: 4, floats: 6, ints: 7, strings: 8 };
  pbf.writeStringField(1, name);
  if ('float' in value) pbf.writeFloatField(2, value.float);
  else if ('int' in value) pbf.writeVarintField(3, value.int);
  else if ('tensor' in value) pbf.writeMessage(5, writeTensor, value.tensor);
  else if ('floats' in value) pbf.writePackedFloat(7, value.floats);
  else if ('ints' in value) pbf.writePackedVarint(8, value.ints);
  else for (const text of value.strings) pbf.writeStringField(9, text);
  pbf.writeVarintField(20, kinds[Object.keys(value)[0] as keyof typeof kinds]);
}

function writeOperation({ operator, domain, inputs, output, attributes }: Operation, pbf: PbfWriter): void {
  for (const input of inputs) pbf.writeStringField(1, input);
  pbf.writeStringField(2, output);
  pbf.writeStringField(3, output);
  pbf.writeStringField(4, operator);
  for (const attribute of Object.entries(attributes)) pbf.writeMessage(5, writeAttribute, attribute);
  pbf.writeStringField(7, domain);
}

function writePort({ name, type, width, help }: Port, pbf: PbfWriter): void {
  const nest = (field: number, write: () => void): void => pbf.writeMessage(field, write, undefined);
  const writeShape = (): void => {
    nest(1, () => pbf.writeStringField(2, 'rows'));
    if (width !== undefined) nest(1, () => pbf.writeVarintField(1, width));
  };
  const writeTensorType = (): void => {
    pbf.writeVarintField(1, elementTypes[type]);
    nest(2, writeShape);
  };
  pbf.writeStringField(1, name);
  nest(2, () => nest(1, writeTensorType));
  pbf.writeStringField(3, help);
}

function writeGraph(graph: Graph, pbf: PbfWriter): void {
  for (const operation of graph.operations) pbf.writeMessage(1, writeOperation, operation);
  pbf.writeStringField(2, 'boostlab');
  for (const [name, tensor] of graph.constants) pbf.writeMessage(5, writeTensor, { ...tensor, name });
  for (const port of graph.inputs) pbf.writeMessage(11, writePort, port);
  for (const port of graph.outputs) pbf.writeMessage(12, writePort, port);
}

function writeOperatorSet([domain, version]: [string, number], pbf: PbfWriter): void {
  pbf.writeStringField(1, domain);
  pbf.writeVarintField(2, version);
}

function writeProperty([key, value]: [string, string], pbf: PbfWriter): void {
  pbf.writeStringField(1, key);
  pbf.writeStringField(2, value);
}

export function encodeModel(graph: Graph, properties: Record<string, string>): Uint8Array {
  const pbf = new PbfWriter();
  pbf.writeVarintField(1, irVersion);
  pbf.writeStringField(2, 'Boostlab');
  pbf.writeMessage(7, writeGraph, graph);
  for (const set of operatorSets) pbf.writeMessage(8, writeOperatorSet, set);
  for (const property of Object.entries(properties)) pbf.writeMessage(14, writeProperty, property);
  return pbf.finish();
}
