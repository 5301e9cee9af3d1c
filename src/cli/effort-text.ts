import { compact, counted, duration } from '../formats/write/notation.js';

interface Effort {
  run: number;
  seed: string;
  candidates: number;
  seconds: number;
}

export function effortText({ run, seed, candidates, seconds }: Effort): string {
  return `Run ${run}, seed ${seed}: ${counted(candidates, 'candidate')} in ${duration(seconds)} (${compact(candidates / seconds)}/s).`;
}
