/** Panels are numbered from 1 to this. */
export const maxPanels = 999;

/** A member of a panel, known only by a pseudonym. What was not recorded is absent. */
export interface Viewer {
  id: string;
  seat?: number;
  /** Decimal acuity: 1 is 20/20. */
  acuity?: number;
  colourVision?: 'normal' | 'deficient';
  dominantEye?: 'left' | 'right';
  expert?: boolean;
}

export const failedVisionTest = (viewer: Viewer & { vision?: { outcome: string } }): boolean =>
  (viewer.acuity ?? 1) < 1 ||
  viewer.colourVision === 'deficient' ||
  viewer.vision?.outcome === 'failed';

/** While nobody is named, each seat that votes stands for a viewer with this id. */
export const standInId = (panel: number, seat: number): string =>
  `panel${panel}-seat${String(seat).padStart(2, '0')}`;

export const isStandIn = (id: string): boolean => /^(simulated-)?panel\d+-seat\d+$/.test(id);
