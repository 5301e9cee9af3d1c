// node dist/scripts/kill-and-resume.js KILLS -- COMMAND...: a run killed at random must end as an unbroken one does.
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { type HuntResult, verify } from '../src/index.js';
import { openSqlite } from '../src/store/driver.js';
import { ADVERSARY, launch, scratchFile, timed } from './harness.js';

const [kills, , ...words] = process.argv.slice(2);
const command = [...ADVERSARY, ...words, '--json'];
const resumeIn = (db: string): string[] => [...ADVERSARY, 'resume', '1', '--json', '--db', db];

/** A new run, killed at random moments that are spread over about so many seconds. */
async function killedRun(seconds: number): Promise<{ db: string; landed: number }> {
  const db = scratchFile('db');
  let landed = 0;
  for (let round = 0; round < Number(kills); round++) {
    const { child, ended } = launch(round === 0 ? [...command, '--db', db] : resumeIn(db));
    // Until the first process has announced its run, there is nothing to resume.
    if (round === 0 && child.stderr) await once(child.stderr, 'data');
    await sleep((Math.random() * 1800 * seconds) / Number(kills));
    child.kill('SIGKILL');
    const { code } = await ended;
    if (code === null) landed++;
    // The machine was busier when the unbroken run was timed, and this one has ended before its first kill.
    else if (round === 0 && code === 0 && seconds > 1) return killedRun(seconds / 2);
  }
  return { db, landed };
}

const whole = await timed<HuntResult>([...command, '--db', scratchFile('db')]);
const { db: brokenDb, landed } = await killedRun(whole.seconds);
const broken = await timed<HuntResult>(resumeIn(brokenDb));

const policies = words.filter((word, index) => words[index - 1] === '--policy' && existsSync(word));
const report = {
  kills: landed,
  candidates: [whole.result.candidates, broken.result.candidates],
  best: [whole.result.best.id, broken.result.best.id],
  integrity: openSqlite(brokenDb).pragma('integrity_check', { simple: true }),
  verified: (await verify([], { db: brokenDb, policies })).ok,
};
console.log(JSON.stringify(report));
const isSame = report.best[0] === report.best[1] && report.candidates[0] === report.candidates[1];
process.exitCode = isSame && report.integrity === 'ok' && report.verified ? 0 : 1;
