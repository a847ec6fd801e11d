import type { Command } from 'commander';

export function register(program: Command): void {
  program
    .command('course <folder>')
    .description("build a static site from a folder's Markdown lessons and their tables")
    .requiredOption('--out <site>', 'the folder to write, or a .zip')
    .option('--scorm', 'make it a SCORM 1.2 package, which reports completion and score')
    .action(async (folder: string, flags: { out: string; scorm?: boolean }) => {
      const { buildSite } = await import('../site');
      await buildSite(folder, flags);
    });
}
