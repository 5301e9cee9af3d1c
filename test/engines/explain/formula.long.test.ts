import { expect, it } from 'vitest';
import { construct, formula, sharpen } from '#src/index.js';
import { newDb } from '../../helpers.js';
import { expectFormulaToHold, namesWith } from './formulas.js';

it.each(namesWith(7, 8))(
  'the formula for %s is what the simulator and the solver give inside its conditions',
  expectFormulaToHold,
);

const db = newDb();
const sharpRamp = async (machines) => sharpen((await construct('ramp', { machines, db })).id, { db, seconds: 60 });

it.each([6, 12])('the formula for the ramp on %s machines holds within its ranges', async (machines) => {
  await expectFormulaToHold(await sharpRamp(machines));
});

it('says so when the time is up', async () => {
  await expect(formula(await sharpRamp(8), { seconds: 0.001 })).rejects.toThrow('give it more with --time');
});
