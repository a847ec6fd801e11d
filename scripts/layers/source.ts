import { posix } from 'node:path';
import { type ESTree, parseSync, Visitor } from 'vite';

/** What the layer rules need to know of one file. */
export interface Source {
  /** From the project's root, without the extension. */
  path: string;
  /** Relative imports of every kind, resolved like `path`. A folder's `index` is named. */
  imports: { target: string; line: number }[];
  /** Each string that is compared with something, and the code of that something. */
  comparisons: { literal: string; subject: string; line: number }[];
}

const equalities = ['===', '!==', '==', '!='];
const searches = ['includes', 'has', 'indexOf'];

export function withoutExtension(path: string): string {
  return path.replace(/\.tsx?$/, '');
}

/** The strings that an expression spells out: itself, or the members of a list or set. */
function stringsOf(node: ESTree.Node | null | undefined): string[] {
  switch (node?.type) {
    case 'Literal':
      return typeof node.value === 'string' ? [node.value] : [];
    case 'TemplateLiteral':
      return node.expressions.length === 0 ? [node.quasis[0].value.raw] : [];
    case 'ArrayExpression':
      return node.elements.flatMap(stringsOf);
    case 'NewExpression':
      return stringsOf(node.arguments[0]);
    case 'ParenthesizedExpression':
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
      return stringsOf(node.expression);
    default:
      return [];
  }
}

/** `paths` holds every file of the project, as in `Source.path`. */
export function readSource(file: string, text: string, paths: Set<string>): Source {
  const { program, errors } = parseSync(file, text);
  if (errors.length > 0) throw new Error(`${file}: ${errors[0].message}`);
  const source: Source = { path: withoutExtension(file), imports: [], comparisons: [] };
  const lineOf = ({ start }: ESTree.Node): number => text.slice(0, start).split('\n').length;
  const imported = (node: ESTree.Node & { source: ESTree.Node | null }): void => {
    const [specifier] = stringsOf(node.source);
    if (!specifier?.startsWith('.')) return;
    const path = withoutExtension(posix.join(posix.dirname(file), specifier.replace(/\?.*|\/$/, '')));
    const isFolder = !paths.has(path) && paths.has(`${path}/index`);
    source.imports.push({ target: isFolder ? `${path}/index` : path, line: lineOf(node) });
  };
  const lists = new Map<string, string[]>();
  const compared = (spelled: ESTree.Node | null | undefined, other: ESTree.Node | undefined): void => {
    if (!spelled || !other) return;
    const literals = spelled.type === 'Identifier' ? (lists.get(spelled.name) ?? []) : stringsOf(spelled);
    for (const literal of literals)
      source.comparisons.push({ literal, subject: text.slice(other.start, other.end), line: lineOf(spelled) });
  };
  new Visitor({
    ImportDeclaration: imported,
    ImportExpression: imported,
    ExportAllDeclaration: imported,
    ExportNamedDeclaration: imported,
    TSImportType: imported,
    VariableDeclarator({ id, init }) {
      if (id.type === 'Identifier') lists.set(id.name, stringsOf(init));
    },
    BinaryExpression({ operator, left, right }) {
      if (!equalities.includes(operator)) return;
      compared(left, right);
      compared(right, left);
    },
    SwitchStatement({ discriminant, cases }) {
      for (const { test } of cases) compared(test, discriminant);
    },
    CallExpression({ callee, arguments: [sought] }) {
      if (callee.type !== 'MemberExpression' || callee.property.type !== 'Identifier') return;
      if (!searches.includes(callee.property.name)) return;
      compared(callee.object, sought);
      compared(sought, callee.object);
    },
  }).visit(program);
  return source;
}
