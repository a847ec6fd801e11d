import {
  type Attribute,
  type ElementType,
  elementTypes,
  type Graph,
  mlDomain,
  type Port,
  type Tensor,
} from './protobuf';

/** The name of a value in the graph, or a double constant. */
export type Operand = string | number;

const mlOperators = new Set(['LabelEncoder', 'TreeEnsembleRegressor']);

/** Collects operations in order and names the values between them. */
export class GraphBuilder {
  readonly graph: Graph = { inputs: [], outputs: [], constants: new Map(), operations: [] };
  private readonly scalars = new Map<number, string>();
  private counter = 0;

  /** `reserved` holds the column names, which no inner value may take. */
  constructor(private readonly reserved: Set<string>) {}

  private freshName(hint: string): string {
    const name = `${hint}_${this.counter++}`;
    return this.reserved.has(name) ? this.freshName(hint) : name;
  }

  constant(tensor: Tensor): string {
    const name = this.freshName('constant');
    this.graph.constants.set(name, tensor);
    return name;
  }

  private nameOf(operand: Operand): string {
    if (typeof operand === 'string') return operand;
    const name = this.scalars.get(operand) ?? this.constant({ type: 'double', dims: [], values: [operand] });
    this.scalars.set(operand, name);
    return name;
  }

  apply(operator: string, operands: Operand[], attributes: Record<string, Attribute> = {}): string {
    const inputs = operands.map((operand) => this.nameOf(operand));
    const output = this.freshName(operator);
    const domain = mlOperators.has(operator) ? mlDomain : '';
    this.graph.operations.push({ operator, domain, inputs, output, attributes });
    return output;
  }

  cast(value: string, type: ElementType): string {
    return this.apply('Cast', [value], { to: { int: elementTypes[type] } });
  }

  /** From rows x 1 to a plain list. */
  flatten(value: string): string {
    return this.apply('Squeeze', [value, this.constant({ type: 'int64', dims: [1], values: [1] })]);
  }

  output(value: string, port: Port): void {
    this.graph.operations.push({
      operator: 'Identity',
      domain: '',
      inputs: [value],
      output: port.name,
      attributes: {},
    });
    this.graph.outputs.push(port);
  }
}
