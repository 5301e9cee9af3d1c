import { OWN_SCALE } from '../../runs/hunt/plan.js';

export function scaleText({ ownScale }: { ownScale?: true }): string | undefined {
  return ownScale && `CAUTION: ${OWN_SCALE}. At another scale it may do far worse.`;
}
