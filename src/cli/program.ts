import { Command } from 'commander';
import { VERSION } from '../version.js';
import { addBound } from './commands/bound.js';
import { addCatalog } from './commands/catalog.js';
import { addCheck } from './commands/check.js';
import { addCompare } from './commands/compare.js';
import { addDuel } from './commands/duel.js';
import { addEval } from './commands/eval.js';
import { addExplain } from './commands/explain.js';
import { addExport } from './commands/export.js';
import { addFormula } from './commands/formula.js';
import { addHunt } from './commands/hunt.js';
import { addInit } from './commands/init.js';
import { addList } from './commands/list.js';
import { addMerge } from './commands/merge.js';
import { addOpt } from './commands/opt.js';
import { addPolicies } from './commands/policies.js';
import { addProve } from './commands/prove.js';
import { addReport } from './commands/report.js';
import { addResume } from './commands/resume.js';
import { addRuns } from './commands/runs.js';
import { addSharpen } from './commands/sharpen.js';
import { addShow } from './commands/show.js';
import { addSimplify } from './commands/simplify.js';
import { addSweep } from './commands/sweep.js';
import { addTune } from './commands/tune.js';
import { addVerify } from './commands/verify.js';
import { addWorker } from './commands/worker.js';
import { examplesText } from './flags.js';

const COMMANDS = {
  'Attack a policy:': [addHunt, addCheck, addProve],
  'Design a policy:': [addInit, addSweep, addTune, addCompare, addPolicies],
  'Attack every policy:': [addBound, addDuel],
  'Study one instance:': [addEval, addOpt, addSharpen, addSimplify, addExplain, addFormula, addCatalog],
  'Look up and publish:': [addList, addShow, addExport, addReport, addVerify],
  'Manage long runs:': [addRuns, addResume, addMerge, addWorker],
};

const EXAMPLES = [
  'hunt --policy lpt-restart -m 4 --time 30s',
  'check --threshold 3/2 -m 2..6 --param alpha=0.3 --param beta=0.3',
  'init my-rule.ts && adversary hunt --policy ./my-rule.ts',
  'export ID --format latex',
];

/** commander repeats a mistyped argument in its message, and that may be a URL with a password. */
function withoutPasswords(message: string): string {
  return message.replace(/(\/\/[^/:\s]*:)\S*@/g, '$1***@');
}

export function buildProgram(): Command {
  const program = new Command('adversary')
    .description('Finds the instances on which an online scheduling policy is furthest from the offline optimum.')
    .version(VERSION)
    .addHelpText('after', examplesText(EXAMPLES))
    .configureOutput({ outputError: (message, write) => write(withoutPasswords(message)) })
    .exitOverride();
  for (const [heading, commands] of Object.entries(COMMANDS)) {
    program.commandsGroup(heading);
    for (const add of commands) add(program);
  }
  return program.commandsGroup('Help:').helpCommand(true);
}
