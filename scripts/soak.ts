// npm run soak -- [MINUTES]: watches one long hunt's memory, speed and database. It reads /proc, so it needs Linux.
import { readFileSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { runs } from '../src/index.js';
import { ADVERSARY, launch, median, scratchFile, table } from './harness.js';

const minutes = Number(process.argv[2] ?? 30);
const db = scratchFile('db');
const { child, ended } = launch([
  ...ADVERSARY,
  'hunt',
  '-m',
  '4',
  '--workers',
  '2',
  '--seed',
  'soak',
  '--time',
  `${60 * minutes + 5}s`,
  '--db',
  db,
]);

function megabytes(field: string): number {
  return Number(new RegExp(`${field}:\\s+(\\d+)`).exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1]) / 1024;
}

/** Other programs may take the cores for a while, so speed is also given per second of processor time. */
function processorSeconds(): number {
  const fields = readFileSync(`/proc/${child.pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return (Number(fields[11]) + Number(fields[12])) / 100;
}

const row = table('minute', 'resident MB', 'M candidates/s', 'M per processor second', 'database MB');
const samples: { resident: number; rate: number; size: number }[] = [];
let before = { candidates: 0, seconds: 0, processor: 0 };
for (let minute = 1; minute <= minutes; minute++) {
  await sleep(60_000);
  const [{ candidates, seconds }] = await runs({ db });
  const processor = processorSeconds();
  const gained = (candidates - before.candidates) / 1e6;
  const size = statSync(db).size / 2 ** 20;
  const sample = { resident: megabytes('VmRSS'), rate: gained / (processor - before.processor), size };
  row(
    minute,
    sample.resident.toFixed(0),
    (gained / (seconds - before.seconds)).toFixed(2),
    sample.rate.toFixed(2),
    size.toFixed(1),
  );
  samples.push(sample);
  before = { candidates, seconds, processor };
}
const peak = megabytes('VmHWM');
const { code } = await ended;
const drift = (measure: 'resident' | 'rate'): number => {
  const values = samples.map((sample) => sample[measure]);
  return median(values.slice(-5)) / median(values.slice(Math.min(5, minutes - 1), 10));
};
const largest = Math.max(...samples.map(({ size }) => size));
console.log(`\nPeak memory ${peak.toFixed(0)} MB, largest database ${largest.toFixed(1)} MB.`);
console.log(
  `The last five minutes against minutes 6 to 10: memory ${drift('resident').toFixed(2)}, speed ${drift('rate').toFixed(2)}.`,
);
process.exitCode = code === 0 && peak < 400 && largest < 20 && drift('resident') < 1.1 && drift('rate') > 0.9 ? 0 : 1;
