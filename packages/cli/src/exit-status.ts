export const FAILED = 1;
export const BAD_INPUT = 2;

/** As shells report a command that Ctrl-C ended. */
export const INTERRUPTED = 130;
