import type { ReactElement } from 'react';

/** A file input that looks like a button. The same file can be picked twice in a row. */
export function FileButton({
  label,
  onFiles,
  folder,
  accept,
}: {
  label: string;
  onFiles: (files: File[]) => void;
  folder?: boolean;
  accept?: string;
}): ReactElement {
  return (
    <label className="button file-button">
      {label}
      <input
        type="file"
        accept={accept}
        {...(folder && { webkitdirectory: '' })}
        onChange={({ target }) => {
          const files = [...(target.files ?? [])];
          target.value = '';
          if (files.length > 0) onFiles(files);
        }}
      />
    </label>
  );
}
