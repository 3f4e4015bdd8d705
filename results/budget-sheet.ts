/** What one cause, or several, does to the result. ± figures are in dB at 95 %. */
export interface Uncertainty {
  /** Absent for an error of the level alone, which is given in dB. */
  readonly enlDb?: number;
  readonly enlComplexDb?: number;
  /** On the gain averaged over the window. */
  readonly gain95Db: number;
  /** On the total efficiency in free space. */
  readonly efficiency95Db: number;
}

/** One contribution to a line. */
export interface SheetPart extends Uncertainty {
  readonly name: string;
  /** The figure that was put in, or what the result was held against. */
  readonly value: string;
  /** By Monte Carlo; against a reference; from the transform's own bars; or as the lab gave it. */
  readonly basis: 'emulated' | 'computed' | 'estimated' | 'entered';
  readonly assumed?: boolean;
}

/** A line that is not assessed has no parts and no figures. */
export interface SheetLine extends Partial<Uncertainty> {
  /** 1 to 18 in Newell's order, then the two that a ground adds. */
  readonly number: number;
  /** Its key under `budget.entered`. */
  readonly key: string;
  readonly name: string;
  readonly assessed: boolean;
  readonly parts: readonly SheetPart[];
}

/** A budget under the usual names of its terms. */
export interface BudgetSheet {
  readonly lines: readonly SheetLine[];
  /** Of the lines that are assessed. */
  readonly total: Uncertainty;
}
