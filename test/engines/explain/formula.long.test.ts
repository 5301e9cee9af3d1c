import { it } from 'vitest';
import { expectFormulaToHold, namesWith } from './formulas.js';

it.each(namesWith(7, 8))(
  'the formula for %s is what the simulator and the solver give inside its conditions',
  expectFormulaToHold,
);
