import jsep from 'jsep';
import type { Expression, Operator } from './types';
import { operators } from './vocabulary';

function nameOf(node: jsep.CoreExpression): string {
  if (node.type === 'Identifier') return node.name;
  if (node.type !== 'MemberExpression') throw new Error('only a fact can have parts');
  const part = node.property as jsep.CoreExpression;
  return `${nameOf(node.object as jsep.CoreExpression)}.${part.type === 'Literal' ? part.value : nameOf(part)}`;
}

function apply(operator: string, nodes: jsep.Expression[]): Expression {
  if (!Object.hasOwn(operators, operator))
    throw new Error(`there is no "${operator}". Use ${Object.keys(operators).join(' ')}`);
  const wanted = operators[operator as Operator];
  if (nodes.length !== wanted) throw new Error(`${operator} takes ${wanted === 1 ? 'one number' : 'two numbers'}`);
  return { operator: operator as Operator, operands: nodes.map(convert) };
}

function convert(given: jsep.Expression): Expression {
  const node = given as jsep.CoreExpression;
  if (node.type === 'Literal' && node.value !== null) return { value: node.value as number | string | boolean };
  if (node.type === 'Identifier' || node.type === 'MemberExpression') return { fact: nameOf(node) };
  if (node.type === 'BinaryExpression') return apply(node.operator, [node.left, node.right]);
  if (node.type === 'CallExpression') return apply(nameOf(node.callee as jsep.CoreExpression), node.arguments);
  if (node.type === 'UnaryExpression' && node.operator === '-')
    return { operator: '-', operands: [{ value: 0 }, convert(node.argument)] };
  throw new Error('it must be one fact, sum or comparison');
}

/** Reads a sum or a condition into plain data. Nothing is ever run as code. */
export function parseExpression(text: string): Expression {
  return convert(jsep(text));
}

export function factsIn(expression: Expression): string[] {
  if ('fact' in expression) return [expression.fact];
  return 'operands' in expression ? expression.operands.flatMap(factsIn) : [];
}
