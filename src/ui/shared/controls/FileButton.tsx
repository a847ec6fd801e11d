import type { ReactElement } from 'react';

/** A file input that looks like a button. The same file can be picked twice in a row. */
export function FileButton({
  label,
  onFiles,
  folder,
  accept,
  multiple,
}: {
  label: string;
  onFiles: (files: File[]) => void;
  folder?: boolean;
  accept?: string;
  multiple?: boolean;
}): ReactElement {
  return (
    <label className="button file-button">
      {label}
      <input
        type="file"
        accept={accept}
        multiple={multiple}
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
