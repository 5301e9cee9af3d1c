/** A run cannot be written as linear constraints. The two cases are made once, since the search may meet many. */
export class Untraceable extends Error {}

export const NOT_LINEAR = new Untraceable('the policy multiplies or divides one time by another');
export const TOO_LONG = new Untraceable('the run is too long to trace');
