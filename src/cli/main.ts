import { Command } from 'commander';
import { version } from '../../package.json';
import { fail } from './output';

/** Each file of `commands/` adds one command. The library loads the engine only when a command runs. */
const commands = import.meta.glob<(program: Command) => void>(['./commands/*.ts', '!**/*.test.ts'], {
  eager: true,
  import: 'register',
});

const program = new Command('boostlab')
  .description('Gradient-boosted trees, in the browser or in batch.')
  .version(version);
for (const register of Object.values(commands)) register?.(program);

// A reader that stops early, such as `head`, is no error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => (error.code === 'EPIPE' ? process.exit(0) : fail(error)));
program.parseAsync().catch(fail);
