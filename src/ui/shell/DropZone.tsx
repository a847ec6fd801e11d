import { type ReactElement, useEffect, useState } from 'react';
import { isModelFile, loadModel } from '../shared/state/modelFiles';
import { openFile } from '../shared/state/opening';

/** Opens a table, a model or a folder that is dropped anywhere on the page, unless a nearer drop target took it. */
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
      else void isModelFile(file).then((isModel) => (isModel ? loadModel(file) : openFile(file)));
    };
    window.addEventListener('dragover', hover, { signal });
    window.addEventListener('dragleave', ({ relatedTarget }) => relatedTarget || setHovering(false), { signal });
    window.addEventListener('drop', drop, { signal });
    return () => listening.abort();
  }, []);
  return hovering ? <div className="drop-zone">Drop the file to open it. It stays on this machine.</div> : null;
}
