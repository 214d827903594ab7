// Plain words for the errors of the file system.

export const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "part of the path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would pass the limit on its size",
  EBADF: "it is not open for that",
  ELOOP: "its links go round in a circle",
  EROFS: "the file system is read-only",
  ERR_INVALID_ARG_VALUE: "no file can have that name",
};

export function errorCode(thrown: unknown): string | undefined {
  return (thrown as NodeJS.ErrnoException | undefined)?.code;
}

export function systemError(code: string): Error {
  return Object.assign(new Error(code), { code });
}

/** Whether a write failed for want of room, and not for a bad path. */
export function isOutOfRoom(thrown: unknown): boolean {
  return ["ENOSPC", "EDQUOT", "EFBIG"].includes(errorCode(thrown) ?? "");
}

/** Why a file operation failed, in words that can follow a colon. */
export function reasonOf(thrown: unknown): string {
  return (
    REASONS[errorCode(thrown) ?? ""] ?? (thrown instanceof Error ? thrown.message : `${thrown}`)
  );
}
