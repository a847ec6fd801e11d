import { group, sum } from 'd3-array';
import { type ReactElement, useEffect, useId } from 'react';
import type { Lesson } from '../../../engine/teaching/course/types';
import { Dialog } from '../../shared/controls/Dialog';
import { FileButton } from '../../shared/controls/FileButton';
import { TypedField } from '../../shared/controls/TypedField';
import { reportFailure } from '../../shared/state/failures';
import { useApp } from '../../shared/state/store';
import { useAnswers } from './course/answers';
import { loadCourse, placeOf } from './course/catalog';
import { downloadAnswers, noProof } from './course/handIn';
import { showCard } from './course/navigation';
import { openLessons } from './course/opening';
import { siteCourse } from './course/site';
import { useCatalog, useLessons } from './course/store';
import './catalog.css';

function Entry({ lesson, onClose }: { lesson: Lesson; onClose: () => void }): ReactElement {
  const { id, title, summary, cards, minutes } = lesson;
  const { completed, reached } = useLessons();
  const done = completed.includes(id);
  const card = done ? 0 : Math.min(reached[id] ?? 0, cards.length - 1);
  const start = (): void => {
    onClose();
    void showCard(id, card);
  };
  return (
    <li>
      <button type="button" data-lesson={id} dir="auto" lang={lesson.language} onClick={start}>
        <strong>
          {placeOf(lesson)}. {title}
        </strong>
        <span className={done ? 'done' : 'muted'}>
          {done ? '✓ Done' : card > 0 ? `${card + 1} of ${cards.length}` : minutes && `${minutes} min`}
        </span>
        <small>{summary}</small>
      </button>
    </li>
  );
}

function Parts({ lessons, onClose }: { lessons: Lesson[]; onClose: () => void }): ReactElement[] {
  return [...group(lessons, ({ part }) => part || 'This course')].map(([part, own]) => (
    <section key={part}>
      <h3>
        {part}
        {own.every(({ minutes }) => minutes) && (
          <span className="muted"> · {sum(own, ({ minutes }) => minutes)} minutes</span>
        )}
      </h3>
      <ol className="lesson-list">
        {own.map((lesson) => (
          <Entry key={lesson.id} lesson={lesson} onClose={onClose} />
        ))}
      </ol>
    </section>
  ));
}

function rename(student: string): void {
  useAnswers.setState({ student: student.trim() });
  const { active } = useLessons.getState();
  if (active) void showCard(active.id, active.card);
}

export function LessonsDialog({ onClose }: { onClose: () => void }): ReactElement {
  const id = useId();
  const { lessons, ownCount } = useCatalog();
  const student = useAnswers((state) => state.student);
  const ownFile = useApp(({ source }) => (source?.origin.kind === 'file' ? source.origin.title : undefined));
  useEffect(() => void loadCourse().catch((error) => reportFailure('lesson', error)), []);
  const builtIn = <Parts lessons={lessons.slice(ownCount)} onClose={onClose} />;
  const open = (files: File[]): void => {
    onClose();
    void openLessons(files);
  };
  return (
    <Dialog title="Lessons and case studies" onClose={onClose}>
      {ownFile && <p className="notice">A lesson opens its own data. Your work on {ownFile} is kept under Stored.</p>}
      {lessons.length === 0 && <p role="status">Loading the lessons…</p>}
      <Parts lessons={lessons.slice(0, ownCount)} onClose={onClose} />
      {ownCount === 0 ? (
        builtIn
      ) : (
        <details className="lesson-extras">
          <summary>Boostlab’s own lessons</summary>
          {builtIn}
        </details>
      )}
      <details className="lesson-extras">
        <summary>For a class: your numbers and your answers</summary>
        <div className="row">
          <label htmlFor={id}>Your name or student number</label>
          <TypedField id={id} text={student ?? ''} numeric={false} disabled={siteCourse()?.scorm} onCommit={rename} />
          <button type="button" onClick={() => downloadAnswers(lessons)}>
            Download my answers
          </button>
        </div>
        <p>The name picks the numbers in your questions. The download lists every attempt. {noProof}</p>
      </details>
      <details className="lesson-extras">
        <summary>For a teacher: your own lessons</summary>
        <p>A lesson is a Markdown file. Choose it with its CSV, or choose a zip of both, or drop them on the page.</p>
        <FileButton label="Open a lesson" accept=".md,.markdown,.csv,.zip" multiple onFiles={open} />
      </details>
    </Dialog>
  );
}
