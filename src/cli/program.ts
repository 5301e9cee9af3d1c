import { Command } from 'commander';
import { VERSION } from '../core/version.js';
import { wrap } from '../formats/text/wrap.js';
import { examplesText } from './flags.js';
import { widthOf } from './output.js';

/** Each is a file in commands/. */
const COMMANDS = {
  'Attack a policy:': ['hunt', 'check', 'prove'],
  'Design a policy:': ['init', 'sweep', 'tune', 'compare', 'policies'],
  'Attack every policy:': ['bound', 'duel'],
  'Study one instance:': ['explore', 'eval', 'opt', 'sharpen', 'simplify', 'explain', 'formula', 'catalog'],
  'Look up and publish:': ['list', 'show', 'export', 'report', 'verify'],
  'Manage long runs:': ['runs', 'resume', 'merge', 'worker'],
};

const EXAMPLES = [
  'hunt --policy lpt-restart -m 4 --time 30s',
  'check --threshold 3/2 -m 2..6 --param alpha=0.3 --param beta=0.3',
  'init my-rule.ts && adversary hunt --policy ./my-rule.ts',
  'export ID --format latex',
];

/** commander repeats a mistyped argument in its message, and that may be a URL with a password. */
function withoutPasswords(message: string): string {
  return message.replace(/(\/\/[^/:\s]*:)\S*@/g, '$1***@').replace(/(password=)\S*/gi, '$1***');
}

/** If `word` names a command, only that one is loaded, since a short hunt spends most of its time starting. */
export async function buildProgram(word = ''): Promise<Command> {
  const loadCommand = (name: string) => import(`./commands/${name}.js`);
  const isCommand = Object.values(COMMANDS).flat().includes(word);
  const program = new Command('adversary')
    .description('Finds the instances on which an online scheduling policy is furthest from the offline optimum.')
    .version(VERSION)
    .addHelpText('after', examplesText(EXAMPLES))
    .configureHelp({
      minWidthToWrap: 0,
      boxWrap: wrap,
      subcommandTerm: (command) => `${command.name()} ${command.usage().replace('[options]', '').trim()}`.trim(),
    })
    .configureOutput({
      outputError: (message, write) => write(wrap(withoutPasswords(message), widthOf(process.stderr), '  ')),
      getOutHelpWidth: () => widthOf(process.stdout),
      getErrHelpWidth: () => widthOf(process.stderr),
    })
    .exitOverride();
  for (const [heading, commands] of Object.entries(COMMANDS)) {
    program.commandsGroup(heading);
    const wanted = commands.filter((name) => !isCommand || name === word);
    for (const { addCommand } of await Promise.all(wanted.map(loadCommand))) addCommand(program);
  }
  return program.commandsGroup('Help:').helpCommand(true);
}
