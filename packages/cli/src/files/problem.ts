const CAUSES: Readonly<Record<string, string>> = {
  ENOSPC: "The disk is full",
  EDQUOT: "The disk quota is used up",
  EFBIG: "The file has reached the largest size allowed",
  EACCES: "Permission is denied",
  EPERM: "Permission is denied",
  EROFS: "The disk is read-only",
  EISDIR: "It is a folder",
  ENOENT: "Its folder does not exist",
  ENOTDIR: "A part of its path is not a folder",
  EEXIST: "A file is in the way",
};

/** Says why a file could not be written. An error that is not the file system's is thrown on. */
export function cannotWrite(path: string, error: unknown): string {
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (code === undefined || syscall === undefined) throw error;
  return `Cannot write ${path}. ${CAUSES[code] ?? "The system refused"} (${code}).`;
}
