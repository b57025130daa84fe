/** The exit codes, as docs/command.md lists them. */
export const EXIT = { ok: 0, failed: 1, usage: 2, interrupted: 130 } as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

/** Waits for a command, and keeps its exit code. */
export type Finish = (running: Promise<ExitCode>) => Promise<void>;

/** The command cannot be carried out as it was given. Nothing has been changed. */
export class UsageError extends Error {}

/** The command could not be finished, for a reason that is not the venue's, such as a full disk. */
export class CommandFailure extends Error {}
