import type { Command } from 'commander';
import { Refusal } from '../../node';
import { wholeNumber } from '../readOptions';

export function register(program: Command): void {
  program
    .command('serve', { isDefault: true })
    .description('serve the app on 127.0.0.1 and print its address (the default command)')
    .option('--port <n>', 'the port; 0 picks a free one (default: 4173, or a free one)', wholeNumber(0, 65_535))
    .option('--no-open', 'do not open a browser')
    .allowExcessArguments()
    .action(async (flags: { port?: number; open: boolean }, command: Command) => {
      if (command.args.length > 0)
        throw new Refusal('unknownCommand', `There is no command "${command.args[0]}". See boostlab --help.`);
      const { serve } = await import('../server');
      await serve(flags);
    });
}
