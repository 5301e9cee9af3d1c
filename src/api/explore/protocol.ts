// What the page and its server say to each other. requests.ts has the schemas.

import type { ExportFormat } from '../../formats/export-formats.js';
import type { Figure } from '../../formats/figures/figure.js';
import type { ExplainedStep } from '../explain.js';

/** All that the user can change, as it was typed. A release or a size may have a multiple of ξ in it. */
export interface Draft {
  /** Text only where it is no number of machines. */
  machines: number | string;
  /** A built-in policy, in place of the one that the command was given. */
  policy?: string;
  jobs: { release: string; size: string }[];
  /** Only those that were set. The others follow the policy's defaults, even as its file changes. */
  params: Record<string, string>;
  xi: string;
}

/** `future` is what can be redone. */
export interface History {
  past: Draft[];
  draft: Draft;
  future: Draft[];
}

export interface KeptDraft {
  id: string;
  keptAt: number;
  history: History;
}

export interface KeepRequest {
  history: History;
  /** The id under which the tab's history was last kept. */
  replaces?: string;
}

/** One number of a draft. */
export type Handle = { kind: 'release' | 'size'; job: number } | { kind: 'parameter'; name: string };

/** A gesture. The server turns it into an exact number. Its lengths are shares of `unit`. */
export type Move = { handle: Handle; from: string; unit: string } & (
  | { kind: 'drag'; by: number; snapWithin: number }
  | { kind: 'step'; steps: number; snaps: boolean }
);

export interface ViewRequest {
  draft: Draft;
  /** Of the chart, in points. */
  width: number;
  /** Where the axis ended in the last view. It stays there for as long as the schedules fit well. */
  horizon?: string;
  /** During a drag, the axis only grows. */
  isDragging?: boolean;
  move?: Move;
  /** Gives the solver the budget of `eval` and not just a moment, and adds the events. */
  isThorough: boolean;
}

/** An exact number, and a decimal for people. */
export interface Shown {
  exact: string;
  decimal: string;
}

export interface Outcome {
  /** A lower bound, unless OPT is proven. */
  ratio: Shown;
  alg: string;
  opt: string;
  /** Present where OPT is not proven. */
  gap?: { optAtLeast: string; ratioAtMost: string };
  /** As ξ → 0. It is a lower bound unless `isProven`. */
  limit?: Shown & { isProven: boolean };
  /** The theorem that the ratio contradicts. */
  alarm?: string;
  figure: Figure;
}

export interface ParameterView {
  name: string;
  symbol: string;
  description: string;
  default: string;
  /** These only place the slider. */
  at: number;
  low: number;
  high: number;
}

/** Its deciding reason comes first. */
export interface EventView extends ExplainedStep {
  /** Its time, short enough for a narrow column. */
  label: string;
  x: number;
  /** How many reasons were left out, of a rule that makes very many comparisons. */
  omitted: number;
}

export interface View {
  /** The number that the request's move led to. */
  moved?: { text: string; isTie: boolean };
  width: number;
  horizon: string;
  /** Where the axis begins, and its length. */
  axis: { x: number; length: number };
  /** Each job from its release, as if it ran at once. `release` and `size` are for assistive technology. */
  lanes: { x: number; length: number; release: number; size: number }[];
  /** Absent if the policy does not load. */
  policy?: { name: string; description: string; parameters: ParameterView[] };
  /** Absent if the policy failed, and `problem` says how. */
  outcome?: Outcome;
  events?: EventView[];
  problem?: string;
}

/** In place of a view, where a number of the draft cannot be used. */
export interface Flawed extends Pick<View, 'policy'> {
  flaw: string;
}

export interface Start {
  draft: Draft;
  /** Where the draft came from, in words. */
  source: string;
  policies: { given: string; builtIn: string[] };
  /** The latest first. */
  kept: KeptDraft[];
  secret: string;
  formats: { name: ExportFormat; extension: string }[];
  limits: { jobs: number; machines: number };
  huntSeconds: number;
}

export interface TaskRequest {
  draft: Draft;
}

export interface ExportRequest extends TaskRequest {
  format: ExportFormat;
  standalone: boolean;
}

/** Of sharpening, hunting and saving. */
export interface TaskResult {
  message: string;
  /** The page offers it. */
  draft?: Draft;
}

export interface Exported {
  id: string;
  content: string;
}

export interface TaskProgress {
  text: string;
  /** Of the task's time, where that is known. */
  share?: number;
}

/** The body of every answer but a 200. */
export interface Refusal {
  error: string;
  /** An instance on which the policy fails. */
  trigger?: Draft;
}

export interface News {
  /** It changes with the policy's file. */
  version: string;
  progress?: TaskProgress;
}
