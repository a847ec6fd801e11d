import type { ReactElement } from 'react';
import { Dialog } from '../../shared/controls/Dialog';
import { useApp } from '../../shared/state/store';
import { lessons } from './catalog';
import { showCard } from './navigation';
import { useLessons } from './store';
import './lessons.css';

const groups = [
  { kind: 'lesson', heading: 'How boosting works', about: 'A few minutes each, in order. School maths is enough.' },
  {
    kind: 'case study',
    heading: 'Case studies',
    about: 'Well-known Spark tutorials, with the mistakes that they make.',
  },
];

export function LessonsDialog({ onClose }: { onClose: () => void }): ReactElement {
  const { completed, reached } = useLessons();
  const ownFile = useApp(({ source }) => (source?.origin.kind === 'file' ? source.origin.title : undefined));
  return (
    <Dialog title="Lessons and case studies" onClose={onClose}>
      {ownFile && <p className="notice">A lesson opens its own data. Your work on {ownFile} is kept under Stored.</p>}
      {groups.map(({ kind, heading, about }) => (
        <section key={kind}>
          <h3>{heading}</h3>
          <p className="muted">{about}</p>
          <ol className="lesson-list">
            {lessons
              .filter((lesson) => lesson.kind === kind)
              .map(({ id, title, summary, cards }, place) => {
                const done = completed.includes(id);
                const card = done ? 0 : Math.min(reached[id] ?? 0, cards.length - 1);
                const start = (): void => {
                  onClose();
                  void showCard(id, card);
                };
                return (
                  <li key={id}>
                    <button type="button" data-lesson={id} onClick={start}>
                      <strong>
                        {place + 1}. {title}
                      </strong>
                      <span className={done ? 'done' : 'muted'}>
                        {done ? '✓ Done' : card > 0 && `${card + 1} of ${cards.length}`}
                      </span>
                      <small>{summary}</small>
                    </button>
                  </li>
                );
              })}
          </ol>
        </section>
      ))}
    </Dialog>
  );
}
