// What the report shows of a database. Each part has a limit, so that the page does not grow with the findings.

import { InputError } from '../core/errors.js';
import { type Finding, strengthOf } from '../core/findings/finding.js';
import { provenUpperBound } from '../core/policies/bounds.js';
import { bestOnEach } from '../engines/game-rules/bound.js';
import { worstOf } from '../engines/prover/proof.js';
import type { Contents, Ranked, RunReport } from '../formats/report/contents.js';
import { resultCells, type SweepCell, unscoredCells, winnersOf } from '../runs/hunt/cells.js';
import { firstMaxJobs, isHunt } from '../runs/hunt/plan.js';
import { type HuntResult, huntOutcomeOf } from '../runs/hunt/result.js';
import { isTuning } from '../runs/tune/plan.js';
import { tuneReportOf } from '../runs/tune/result.js';
import { type StoredRecord, WorstStored } from '../runs/worst-stored.js';
import { listBounds } from '../store/bounds.js';
import type { Database } from '../store/database.js';
import { findingById } from '../store/findings.js';
import { allGaps } from '../store/gaps.js';
import { longestProofs } from '../store/proofs.js';
import { improvementsOf, listRuns, type RunRow } from '../store/runs.js';

const MOST = { runs: 40, cells: 5500, ranked: 400, unsearched: 100, proofs: 100, curves: 6, rises: 200 };

export function contentsOf(db: Database): Contents {
  const [allRuns, proofs, worst] = [listRuns(db), longestProofs(db), new WorstStored(db)];
  worst.countSearches(allRuns, proofs);
  const choices = [...worst.choices.values()];
  const [records, lines] = [choices.flat(), choices.filter(({ length }) => length > 1)];
  const runs: RunReport[] = [];
  let cells = 0;
  for (const run of allRuns.slice(0, MOST.runs)) {
    const report = runReportOf(db, run, worst);
    cells += report.cells.length;
    if (cells > MOST.cells && runs.length > 0) break;
    runs.push(report);
  }
  const withFinding = <Row extends StoredRecord>(row: Row): Row & { finding: Finding } => ({
    ...row,
    finding: findingById(db, row.id),
  });
  const ranked = rankedOnEach(records.filter(({ searchedJobs }) => searchedJobs > 0));
  const unsearched = records.filter(({ searchedJobs }) => searchedJobs === 0);
  // A record that contradicts a theorem is never the one to be left out.
  const firstOf = <Row extends StoredRecord>(rows: Row[], most: number): Row[] =>
    [...rows.filter(isAlarming), ...rows.filter((row) => !isAlarming(row))].slice(0, most);
  return {
    curves: (lines.length > 0 ? lines : choices).sort(byInterest).slice(0, MOST.curves),
    ranked: firstOf(ranked, MOST.ranked).map(withFinding),
    unsearched: firstOf(unsearched, MOST.unsearched).map(withFinding),
    proofs: proofs.slice(0, MOST.proofs).map((proof) => ({ proof, finding: worst.worstLike(worstOf(proof)) })),
    bounds: { gaps: allGaps(db), best: bestOnEach(listBounds(db)) },
    runs,
    totals: { records: records.length, proofs: proofs.length, runs: allRuns.length },
  };
}

function isAlarming({ policy, machines, strength }: StoredRecord): boolean {
  return provenUpperBound(policy, machines)?.ratio.lt(strength) ?? false;
}

/** Those searched on the most counts come first, and among them the best. */
function byInterest(a: StoredRecord[], b: StoredRecord[]): number {
  const searched = (records: StoredRecord[]): number => records.filter(({ searchedJobs }) => searchedJobs > 0).length;
  const highest = (records: StoredRecord[]): number => Math.max(...records.map(({ value }) => value));
  return searched(b) - searched(a) || b.length - a.length || highest(a) - highest(b);
}

/** Each record's place among those on as many machines. The first places of all counts come first. */
function rankedOnEach(records: readonly StoredRecord[]): Omit<Ranked, 'finding'>[] {
  // A search with little room gives a low ratio, which must not outrank a true one.
  const isNarrow = (record: StoredRecord): number => Number(record.searchedJobs < firstMaxJobs({}, record.machines));
  const sorted = records.toSorted(
    (a, b) => a.machines - b.machines || isNarrow(a) - isNarrow(b) || a.strength.compare(b.strength),
  );
  const ranked: Omit<Ranked, 'finding'>[] = [];
  for (const [index, record] of sorted.entries()) {
    const before = ranked[index - 1]?.machines === record.machines ? ranked[index - 1] : undefined;
    const isTied = before?.strength.eq(record.strength) ?? false;
    if (before && isTied) before.isTied = true;
    const row = (before?.row ?? 0) + 1;
    ranked.push({ ...record, row, place: before && isTied ? before.place : row, isTied });
  }
  return ranked.sort((a, b) => a.row - b.row);
}

function runReportOf(db: Database, run: RunRow, worst: WorstStored): RunReport {
  const own = resultCells(db, run);
  const cells = isTuning(run) ? updatedTuning(own, worst) : own.map((cell) => worst.updated(cell));
  const isSweep = run.plan.kind === 'sweep';
  const [winner] = isSweep ? winnersOf(cells, run.plan.machines) : cells;
  return {
    run,
    cells,
    isOutdone: cells.some(({ best }) => !own.some((cell) => cell.best.id === best.id)),
    onAnyCount: winner && worst.worstLike(winner.best, true),
    unscored: isSweep && isHunt(run) ? unscoredCells(db, run).length : 0,
    isSettled: isHunt(run) && !isSweep && own.length > 0 ? isSettled(() => huntOutcomeOf(db, run)) : undefined,
    tuned: isTuning(run) && own[0]?.searched ? tuneReportOf(db, run, cells) : undefined,
    improvements: isSweep ? [] : improvementsOf(db, run.id).slice(-MOST.rises),
  };
}

/** A tuning's first cell is its winner at its worst count. The winner's other cells are each about one count. */
function updatedTuning(cells: readonly SweepCell[], worst: WorstStored): SweepCell[] {
  const isWinning = ({ params }: SweepCell): boolean => JSON.stringify(params) === JSON.stringify(cells[0].params);
  const winning = cells
    .filter(isWinning)
    .map((cell, index) => worst.updated(cell, index === 0 && cell.anyMachines === true))
    .filter((cell, index, all) => all.findIndex(({ machines }) => machines === cell.machines) === index)
    .sort((a, b) => strengthOf(b.best).compare(strengthOf(a.best)));
  return [...winning, ...cells.filter((cell) => !isWinning(cell)).map((cell) => worst.updated(cell))];
}

function isSettled(outcome: () => HuntResult): boolean {
  try {
    return outcome().convergence.settled;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
