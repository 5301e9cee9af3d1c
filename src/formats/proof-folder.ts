// The texts in the folder of a proof that can be checked without this program.

import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { PolicyId } from '../core/policies/target.js';
import { EXPORT_HOOK, type ProgramSource } from '../core/policies/user-program.js';
import { VERSION } from '../core/version.js';
import type { Proof } from '../engines/prover/proof.js';
import { compilePolicyFile } from './read/policy-file.js';
import { among, counted } from './text/notation.js';

/** The rule as one module. A built-in one keeps its comments, unless it has to be joined with what it imports. */
export async function policyModule(source: ProgramSource, { params }: Pick<PolicyId, 'params'>): Promise<string> {
  const file = new URL(`../core/policies/built-in/${source}.js`, import.meta.url);
  let code = typeof source === 'string' ? readFileSync(file, 'utf8') : source.code;
  if (typeof source === 'string' && /^import /m.test(code)) code = (await compilePolicyFile(fileURLToPath(file))).code;
  const module = code
    .replace(/^"use strict";\n|^\/\/ <stdin>\n/gm, '')
    .replace(new RegExp(`^${EXPORT_HOOK}\\((.*)\\);$`, 'm'), 'export default $1;');
  return `// The claim is about these values, and not about any defaults below.
export const chosenParameters = ${JSON.stringify(params, null, 2)};

${module.trim()}
`;
}

export function folderReadme({ id, machines, provedUpTo, suprema }: Proof): string {
  return `# A proof that you can check

**Claim.** On ${counted(machines, 'machine')}, ${among(provedUpTo)}, the rule in \`policy.mjs\` has
ALG ≤ ${suprema[provedUpTo - 1].limit.exact} · OPT. This says nothing about instances with more jobs.

To check it, run this with Node 20 or later. Nothing else has to be installed.

\`\`\`sh
node check.mjs
\`\`\`

It prints the claim and exits with 0, or names the first step that fails and exits with 1.

## The model

The machines are identical. A job has a release of at least 0 and a size above 0, and the rule learns of it at its release.
A job that is killed loses its progress and is pending again. ALG is the time at which the rule completes its last job,
and OPT is the least such time for an offline schedule without preemption.

A free machine always takes the largest pending job. The rule's \`replace\` is called when a job arrives and all machines
are busy, and returns the running job to kill in its favour, if any.

Within an instant, completions come first, then free machines are filled, and then jobs arrive one by one. Of two jobs of
equal size, the later one counts as larger.

## What you must trust

- \`policy.mjs\` is the rule that you care about, and was not written to deceive the checker. You may change it, and the
  check then passes or fails by the mathematics alone.
- \`check.mjs\` is correct. It holds the arithmetic, the model and the argument, and begins with an outline.
- Node runs it correctly.

You need not trust \`claim.json\`, since the checker prints the claim that it has checked. Nor need you trust the log, or
the program that wrote it, which was version ${VERSION} of makespan-adversary with its proof ${id}.

## The log

The files \`log-JOBS-PART.gz\` hold text with one step on each line. The checker derives all inequalities and cases
itself, and reads a line whenever it could give up a branch.

| line | meaning |
|-|-|
| \`open\` | Go on with this branch. |
| \`sum 3 2 7 1\` | Twice the inequality 3 and once the inequality 7 add up to a contradiction. |
| \`split 2\` | Refute each case of the choice 2 in turn. A choice stands for the paths that were followed as one, or for a min or a max. |
| \`place 4\` | Refute each offline machine for the job 4 in turn. |
| \`end\` | The claim holds for this number of jobs. |
`;
}
