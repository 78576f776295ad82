/** A range as it arrives: besides values, a cell may be null, an error object or a rich value. */
export type Cells = readonly (readonly unknown[])[];

/** What we hand back to a cell. Nothing is "". */
export type Value = string | number | boolean;
