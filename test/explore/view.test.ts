import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { openingOf } from '#src/api/explore/opening.js';
import { viewOf } from '#src/api/explore/view.js';
import { evaluate, explain } from '#src/index.js';
import { exact, fileWith, instances, newDb, policies, ROOT, THREE_JOBS } from '../helpers.js';

const drafted = (instance, params = {}) => ({ ...instance, params, xi: '1e-9' });
const view = (draft, more = {}, source = 'lpt-restart') =>
  viewOf({ source }, { draft, width: 300, isThorough: false, ...more });
const withNumber = (instance, { job, kind }, text) => ({
  ...instance,
  jobs: instance.jobs.with(job, { ...instance.jobs[job], [kind]: text }),
});
const valueOfText = (text) => exact(text.replace(/(?<=[\d)])ξ/, '*ξ').replace('ξ', '1e-9'));

describe('a move', () => {
  const handle = { kind: 'release', job: 2 };
  const moved = (move, instance = THREE_JOBS) =>
    view(drafted(instance), { move: { handle, unit: '1', ...move } }).moved.text;

  // J3 replaces a job if its release is below α·p₃ = 1/6, and ALG is higher from 1/6 on.
  it.each([
    [0.168, 0.01, '1/6'],
    [0.16, 0.01, '1/6'],
    [0.174, 0.01, '1/6'],
    [0.168, 0, '0.168'],
    [0.25, 0.01, '0.25'],
    [0.402, 0.01, '0.4'],
    [-3, 0.01, '0'],
  ])('of J3 from 0.4 to %f, snapping within %f, leads to %s', (to, snapWithin, text) => {
    expect(moved({ kind: 'drag', from: '0.4', by: to - 0.4, snapWithin })).toBe(text);
  });

  it('stops beside a tie if ALG drops on the tie itself', () => {
    // ALG does not jump where J3 stops having to wait.
    const three = withNumber(THREE_JOBS, { job: 2, kind: 'size' }, '1');
    expect(moved({ kind: 'step', from: '0.49', steps: 1, snaps: true }, three)).toBe('1/2');
    // LPT starts the long job first if it arrives at 0, and last if it arrives a moment later.
    const jobs = [{ release: '0', size: '2' }, ...Array(2).fill({ release: '0', size: '1' })];
    const move = { kind: 'step', handle: { kind: 'release', job: 0 }, from: '0', unit: '1', steps: 1, snaps: true };
    const { moved: stop, outcome } = view(drafted({ machines: 2, jobs }), { move }, 'lpt');
    expect(stop).toEqual({ text: 'ξ', isTie: true });
    expect(outcome.limit).toMatchObject({ exact: '3/2', isProven: true });
  });

  it('of a parameter snaps to a tie, and keeps to its range', () => {
    const alpha = { kind: 'drag', handle: { kind: 'parameter', name: 'alpha' }, from: '0.5', snapWithin: 0.02 };
    const late = withNumber(THREE_JOBS, handle, '1/7');
    expect(moved({ ...alpha, by: -0.33 }, late)).toBe('6/35');
    expect(moved({ ...alpha, by: -2 }, late)).toBe('0');
  });

  it('by a key goes its way, passes over no change of the run, and shows the ratio of eval', async () => {
    const gesture = fc.tuple(fc.nat(), fc.constantFrom('release', 'size'), fc.constantFrom(1, -1));
    const property = async (instance, options, [index, kind, steps]) => {
      const handle = { kind, job: index % instance.jobs.length };
      const from = instance.jobs[handle.job][kind];
      const move = { kind: 'step', handle, from, unit: '50', steps, snaps: true };
      const { moved: stop, outcome } = view(drafted(instance, options.params), { move }, options.policy);
      const way = valueOfText(stop.text).sub(exact(from));
      const along = (share) =>
        evaluate(withNumber(instance, handle, String(exact(from).add(way.mul(exact(share))))), options);
      const decisions = ({ algSchedule }) => algSchedule.map(({ job, machine, killed }) => [job, machine, killed]);
      expect(way.sign()).not.toBe(-steps);
      if (steps > 0) expect(way.sign()).toBe(1);
      expect(decisions(await along('0.999'))).toEqual(decisions(await along('0.001')));
      expect(outcome.ratio.exact).toBe((await along('1')).ratio.exact);
    };
    await fc.assert(fc.asyncProperty(instances(), policies, gesture, property), { numRuns: 150 });
  });
});

describe('a view', () => {
  it.each(['lpt-m3', 'sleepy-m2', 'lpt-restart-0.3-0.3-m4', 'lpt-restart-theorem-m3', 'candidate-2-m3'])(
    'of %s has the ratio, the limit and the reasons of the finding',
    async (name) => {
      const file = join(ROOT, `results/${name}.json`);
      const { finding, steps } = await explain(file);
      const { draft, policy } = await openingOf(file, {});
      const { outcome, events } = view(draft, { isThorough: true }, policy);
      expect(outcome.ratio.exact).toBe(finding.ratio.exact);
      expect((outcome.limit ?? outcome.ratio).exact).toBe(finding.limit.exact);
      const inOneOrder = ({ reasons, ...step }) => ({
        ...step,
        reasons: reasons.map((one) => JSON.stringify(one)).sort(),
      });
      expect(events.map(inOneOrder)).toMatchObject(steps.map(inOneOrder));
    },
  );

  it('gives no limit where the run changes on the way to ξ = 0', () => {
    const draft = drafted(withNumber(THREE_JOBS, { job: 2, kind: 'release' }, '0.1 + xi'));
    expect(view(draft).outcome.limit).toBeDefined();
    expect(view({ ...draft, xi: '0.1' }).outcome.limit).toBeUndefined();
  });

  it.each(['1/ξ', 'ξ*ξ + 1', 'ξξ'])('refuses the size %s', (size) => {
    expect(() => view(drafted(withNumber(THREE_JOBS, { job: 0, kind: 'size' }, size)))).toThrow(/J1.*multiple of ξ/);
  });

  it('keeps its height and its axis during a drag, whatever the scale', () => {
    for (const scale of ['1e-350', '1', '1e99']) {
      const at = (release) => ({
        machines: 3,
        jobs: ['0', '0', release].map((time) => ({ release: `${time}*${scale}`, size: scale })),
      });
      const first = view(drafted(at('2')));
      const next = view(drafted(at('0.001')), { horizon: first.horizon, isDragging: true });
      expect([next.horizon, next.outcome.figure.height]).toEqual([first.horizon, first.outcome.figure.height]);
      expect(next.lanes[0].length).toBeCloseTo(next.outcome.figure.boxes[0].width);
    }
  });
});

describe('the opening', () => {
  it('is the worst stored finding that fits the flags', async () => {
    const db = newDb();
    const stored = (options) => evaluate(THREE_JOBS, { ...options, db, save: true });
    const [mild, worst] = [await stored({ params: { alpha: '1/2' } }), await stored({})];
    await stored({ policy: 'lpt' });
    expect((await openingOf(undefined, { db })).source).toContain(worst.id);
    expect(await openingOf(undefined, { db, params: { alpha: '0.5' } })).toMatchObject({
      source: expect.stringContaining(mild.id),
      draft: { params: { alpha: '1/2' } },
    });
    expect((await openingOf(undefined, { db, machines: 3 })).draft).toMatchObject({ machines: 3, jobs: { length: 4 } });
  });

  it('passes over a family that is not that of the instance', async () => {
    const finding = JSON.parse(readFileSync(join(ROOT, 'results/lpt-restart-0.3-0.3-m4.json'), 'utf8'));
    for (const base of ['5', '-5']) {
      finding.family.jobs[0].size.base = base;
      const { draft } = await openingOf(fileWith('edited.json', JSON.stringify(finding)), {});
      expect(draft.jobs).toEqual(finding.instance.jobs);
    }
  });
});
