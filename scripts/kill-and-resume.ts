// node dist/scripts/kill-and-resume.js KILLS -- COMMAND...: a run killed at random must end as an unbroken one does.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { type HuntResult, verify } from '../src/index.js';
import { openSqlite } from '../src/store/driver.js';
import { ADVERSARY, launch, scratchFile, timed } from './harness.js';

const [kills, , ...words] = process.argv.slice(2);
const [wholeDb, brokenDb] = [scratchFile('db'), scratchFile('db')];
const command = [...ADVERSARY, ...words, '--json'];
const resume = [...ADVERSARY, 'resume', '1', '--json', '--db', brokenDb];

const whole = await timed<HuntResult>([...command, '--db', wholeDb]);
let landed = 0;
for (let round = 0; round < Number(kills); round++) {
  const { child, ended } = launch(round === 0 ? [...command, '--db', brokenDb] : resume);
  // Until the first process has announced its run, there is nothing to resume.
  if (round === 0 && child.stderr) await once(child.stderr, 'data');
  await sleep((Math.random() * 1800 * whole.seconds) / Number(kills));
  child.kill('SIGKILL');
  if ((await ended).code === null) landed++;
}
const broken = await timed<HuntResult>(resume);

const report = {
  kills: landed,
  candidates: [whole.result.candidates, broken.result.candidates],
  best: [whole.result.best.id, broken.result.best.id],
  integrity: openSqlite(brokenDb).pragma('integrity_check', { simple: true }),
  verified: (await verify([], { db: brokenDb })).ok,
};
console.log(JSON.stringify(report));
const isSame = report.best[0] === report.best[1] && report.candidates[0] === report.candidates[1];
process.exitCode = isSame && report.integrity === 'ok' && report.verified ? 0 : 1;
