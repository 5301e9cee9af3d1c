import type { Member } from '../../engines/game-search/archive.js';
import type { GameEpoch } from '../../engines/game-search/epoch.js';
import type { Scored } from '../../engines/game-search/tree.js';

// These types are the checkpoint format. Any change to them takes a migration.

export const SEARCH_PART = 'search';

export interface BoundState {
  members: Member[];
  /** The member that the run's best bound came from. */
  record?: Scored;
  underWay: GameEpoch[];
  epochs: number;
  candidates: number;
}
