import { type ReactElement, useEffect, useState } from 'react';
import { isModelFile, loadModel } from '../shared/state/modelFiles';
import { openFile } from '../shared/state/opening';
import { openIfLessons } from './droppedLessons';

async function openDropped(files: File[]): Promise<void> {
  const [file] = files;
  if (!(await openIfLessons(files))) await ((await isModelFile(file)) ? loadModel(file) : openFile(file));
}

/** Opens a table, a model, lessons or a folder dropped anywhere on the page, unless a nearer drop target took it. */
export function DropZone(): ReactElement | null {
  const [hovering, setHovering] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    const hover = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      setHovering(!event.defaultPrevented);
      event.preventDefault();
    };
    const drop = (event: DragEvent): void => {
      setHovering(false);
      const file = event.dataTransfer?.files[0];
      if (!file || event.defaultPrevented) return;
      event.preventDefault();
      const entry = event.dataTransfer?.items[0]?.webkitGetAsEntry();
      if (entry?.isDirectory) void import('./droppedFolder').then(({ openFolder }) => openFolder(entry));
      else void openDropped([...(event.dataTransfer?.files ?? [])]);
    };
    window.addEventListener('dragover', hover, { signal });
    window.addEventListener('dragleave', ({ relatedTarget }) => relatedTarget || setHovering(false), { signal });
    window.addEventListener('drop', drop, { signal });
    return () => listening.abort();
  }, []);
  return hovering ? <div className="drop-zone">Drop the file to open it. It stays on this machine.</div> : null;
}
