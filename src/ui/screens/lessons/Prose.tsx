import type { ReactElement, ReactNode } from 'react';
import { Formula } from '../../shared/glossary/Formula';
import type { TermName } from '../../shared/glossary/glossary';
import { Term } from '../../shared/glossary/Term';
import { type Facts, factAt } from './checks';
import { formatFact, type Piece, parseMarkup } from './markup';

function Drawn({ piece, facts }: { piece: Piece; facts: Facts | undefined }): ReactNode {
  if (piece.kind === 'term') return <Term name={piece.name as TermName}>{piece.text}</Term>;
  if (piece.kind === 'formula') return <Formula tex={piece.text} />;
  if (piece.kind !== 'fact') return piece.kind === 'bold' ? <strong>{piece.text}</strong> : piece.text;
  return (
    <strong className="fact" data-fact={piece.name}>
      {formatFact(factAt(facts, piece.name), piece.format)}
    </strong>
  );
}

/** A paragraph of a card. Facts are filled in after the markup is read, so a column's name is never markup. */
export function Prose({ text, facts }: { text: string; facts: Facts | undefined }): ReactElement {
  return (
    <p>
      {parseMarkup(text).map((piece, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: the pieces of a text never move
        <Drawn key={index} piece={piece} facts={facts} />
      ))}
    </p>
  );
}
