/** The most characters in a line, or in one row of a JSON array. A book of 5,000 levels a side takes 300,000. */
export const MAX_LINE = 8_000_000;

/** How many times its packed size an archive may inflate to. Real files stay under 30. */
export const MAX_INFLATION = 250;

/** An archive may always inflate to this many bytes, as a small one can pack very well. */
export const FREE_INFLATION = 16_000_000;

/** The most bytes of text in a file that comes newest first, which has to be held to be turned round. */
export const MAX_REVERSED = 2_000_000_000;

/** The most files in one history, counting those inside archives. */
export const MAX_FILES = 100_000;
