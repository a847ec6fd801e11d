import { createContext, createElement, Fragment, type ReactElement, type ReactNode, useContext } from 'react';
import type { Block, Inline } from '../../../../engine/teaching/course/types';
import { Scroller } from '../../../shared/controls/Scroller';
import { Formula } from '../../../shared/glossary/Formula';
import { definitionOf } from '../../../shared/glossary/glossary';
import { Definition } from '../../../shared/glossary/Term';
import { evaluate, type Facts, formatFact } from '../course/facts';

/** What fills a lesson's text. Facts go in after the Markdown is read, so a column's name is never markup. */
export const Filling = createContext<{ facts: Facts | undefined; terms: Record<string, string> }>({
  facts: undefined,
  terms: {},
});

/** For parts that never move, and so need no keys. */
function inOrder<Part>(parts: Part[], draw: (part: Part) => ReactNode): ReactElement {
  return createElement(Fragment, null, ...parts.map(draw));
}

function Piece({ piece }: { piece: Inline }): ReactNode {
  const { facts, terms } = useContext(Filling);
  if (piece.kind === 'fact') {
    return (
      <strong className="fact" data-fact={piece.written}>
        {formatFact(evaluate(piece.expression, facts), piece.format)}
      </strong>
    );
  }
  if (piece.kind === 'term') {
    const meaning = definitionOf(piece.name, terms);
    return meaning ? <Definition {...meaning}>{piece.text}</Definition> : piece.written;
  }
  if ('content' in piece) return createElement(piece.kind, null, <Words content={piece.content} />);
  if (piece.kind === 'formula') return <Formula tex={piece.text} />;
  return piece.kind === 'code' ? <code>{piece.text}</code> : piece.text;
}

export function Words({ content }: { content: Inline[] }): ReactElement {
  return inOrder(content, (piece) => <Piece piece={piece} />);
}

function drawBlock(block: Block): ReactElement {
  if ('content' in block)
    return createElement(block.kind === 'heading' ? 'h3' : 'p', { dir: 'auto' }, <Words content={block.content} />);
  if (block.kind === 'quote') return <blockquote>{inOrder(block.blocks, drawBlock)}</blockquote>;
  if (block.kind === 'list') {
    const items = inOrder(block.items, (item) => <li>{inOrder(item, drawBlock)}</li>);
    return createElement(block.ordered ? 'ol' : 'ul', { dir: 'auto' }, items);
  }
  if (block.kind === 'table') {
    const rows = inOrder(block.rows, (row) => (
      <tr>
        {inOrder(row, (cell) => createElement(row === block.rows[0] ? 'th' : 'td', null, <Words content={cell} />))}
      </tr>
    ));
    return (
      <Scroller label="Table">
        <table>
          <tbody>{rows}</tbody>
        </table>
      </Scroller>
    );
  }
  return block.kind === 'formula' ? <Formula tex={block.text} block /> : <pre dir="ltr">{block.text}</pre>;
}

export function Prose({ blocks }: { blocks: Block[] }): ReactElement {
  return inOrder(blocks, drawBlock);
}
