/** What `boostlab course` wrote into this page. */
export interface Site {
  /** In the folder `course`, by their own names and the names that they are stored under. */
  files: [name: string, stored: string][];
  scorm: boolean;
}

export function siteCourse(): Site | undefined {
  const written = globalThis.document?.querySelector<HTMLMetaElement>('meta[name="boostlab-course"]')?.content;
  return written ? JSON.parse(decodeURIComponent(written)) : undefined;
}
